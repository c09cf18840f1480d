use pgd_formula::name_mathml;
use roxmltree::{Document, Node};

use crate::parse;

/// The MathML in a linear notation, with braces around the parts of fractions and scripts.
fn linear(node: Node) -> String {
    let parts: Vec<String> = node.children().map(linear).collect();
    match node.tag_name().name() {
        "" if node.is_text() => node.text().unwrap().replace(['\u{2061}', '\u{2062}'], ""),
        "mspace" => " ".into(),
        "mfrac" => format!("{{{}}}/{{{}}}", parts[0], parts[1]),
        "msup" => format!("{}^{{{}}}", parts[0], parts[1]),
        "msub" => format!("{}_{{{}}}", parts[0], parts[1]),
        "msqrt" => format!("√{{{}}}", parts.concat()),
        _ => parts.concat(),
    }
}

#[test]
fn a_formula_is_set_as_it_was_read() {
    let table = [
        ("-x^2", "−x^{2}"),
        ("(-x)^2", "(−x)^{2}"),
        ("2^3^2", "2^{3^{2}}"),
        ("(2^3)^2", "(2^{3})^{2}"),
        ("x-(y-t)", "x−(y−t)"),
        ("x+(-y)", "x−y"),
        ("x - -y", "x−(−y)"),
        ("2*3", "2⋅3"),
        ("2*pi*(0.5-y)", "2 π (0.5−y)"),
        ("pi/Pe", "{π}/{Pe}"),
        ("-(x+1)/2/k", "−{x+1}/{2 k}"),
        ("x/2*y", "{x}/{2} y"),
        ("2*(1/3)", "2⋅{1}/{3}"),
        ("x*-y", "x (−y)"),
        ("(x/y)^2", "({x}/{y})^{2}"),
        ("mu*x_0", "μ x_{0}"),
        ("2.5e-7^2", "(2.5×10^{−7})^{2}"),
        ("sqrt(abs(x))", "√{|x|}"),
        ("log(x)", "ln(x)"),
        ("0<t<1", "(0<t) (t<1)"),
        ("2*(x<0 or y<0)", "2 (x<0\u{a0}or\u{a0}y<0)"),
        ("x+y>0", "x+y>0"),
        ("2*3^x", "2⋅3^{x}"),
        ("2*(3*x)", "2⋅3 x"),
        ("sin(x)^2", "sin(x)^{2}"),
    ];
    for (text, expected) in table {
        let mathml = parse(text).unwrap().mathml();
        assert_eq!(
            linear(Document::parse(&mathml).unwrap().root()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_name_stays_text() {
    assert_eq!(name_mathml("<img>&"), "<mi>&lt;img&gt;&amp;</mi>");
}
