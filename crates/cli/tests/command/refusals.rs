use crate::{run, text};

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let table: [(&[&str], &str); 18] = [
        (&["solve"], "<PROBLEM>"),
        (&["solve", "rotatin"], "the nearest preset is rotating"),
        (&["solve", "absent.json"], "cannot read absent.json"),
        (&["solve", "."], "cannot read ."),
        (&["solve", "-"], "it is empty"),
        (&["solve", "#v1-ABCD"], "the link is damaged"),
        (&["solve", "https://example.org/"], "names no problem"),
        (&["solve", "heat", "--set", "mesh.t"], "KEY=VALUE"),
        (
            &["solve", "heat", "--set", "solver.metod=minres"],
            "solver.method",
        ),
        (&["solve", "heat", "--set", "mesh.x=513"], "at most 512"),
        (
            &["link", "heat", "--set", "equation.source=1+sinn(x)"],
            "write sin\n  1+sinn(x)\n    ^^^^",
        ),
        (
            &["show", "heat", "--set", "equation.source=k*x"],
            "--set parameters.k=1",
        ),
        (
            &["solve", "oscillating", "--json", "--set", "amplitude=3"],
            "diffusion",
        ),
        (&["solve", "heat", "--probe", "0.5,1"], "X,Y,T"),
        (
            &["solve", "hot-spot", "--probe", "0.5,1.5"],
            "t = 1.5 is outside the domain",
        ),
        (
            &["solve", "hot-spot", "--probe", "nan,1"],
            "nan is not a number",
        ),
        (
            &["solve", "hot-spot", "--csv", "absent/history.csv"],
            "cannot write absent/history.csv",
        ),
        (
            &["solve", "hot-spot", "--vtk", "series.zip", "--frames", "1"],
            "--frames",
        ),
    ];
    for (arguments, words) in table {
        let output = run(arguments, "");
        let message = text(&output.stderr);
        assert_eq!(
            (output.status.code(), text(&output.stdout)),
            (Some(2), ""),
            "{arguments:?}"
        );
        assert!(message.contains(words), "{arguments:?}: {message}");
    }
}
