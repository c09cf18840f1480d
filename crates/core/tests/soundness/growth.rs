//! Solutions that grow.

use std::f64::consts::PI;

use super::*;

#[test]
fn growth_that_is_uniform_in_space_needs_few_time_cells() {
    // The reaction, T, and minus its integral up to 0.77 T and up to T.
    let seasons = |t: f64| 0.2 * t + 3.0 / PI * (1.0 - (2.0 * PI * t).cos());
    for (reaction, end, exponents) in [
        ("-460", 1.0, [354.2, 460.0]),
        ("-30*(t > 0.513)", 1.0, [7.71, 14.61]),
        ("if(t < 0.413, 30, -32)", 1.0, [-0.966, 6.394]),
        ("-0.2 - 6sin(2pi*t)", 29.5, [0.77 * 29.5, 29.5].map(seasons)),
    ] {
        for (method, strategy) in METHODS
            .into_iter()
            .flat_map(|method| STRATEGIES.map(|strategy| (method, strategy)))
        {
            let case = format!(
                "{INSULATED}; equation.initial=1; equation.reaction={reaction}; domain.t_end={end}; mesh.x=4; \
                 mesh.t={}; solver.method={method}; solver.strategy={strategy}",
                if end > 1.0 { 300 } else { 20 }
            );
            let solution = solve(&case).unwrap();
            for (share, exponent) in [0.77, 1.0].into_iter().zip(exponents) {
                assert_close(
                    solution.value(0.3, 0.0, share * end),
                    exponent.exp(),
                    1e-2,
                    &case,
                );
            }
        }
    }
}

#[test]
fn growth_of_every_kind_is_followed() {
    for kind in [
        "equation.reaction=-80*(abs(x - 0.5) < 0.05); equation.initial=x*(1 - x)",
        "equation.reaction=-40*(x > 0.5)*(t > 0.313); equation.initial=x*(1 - x)",
        "equation.reaction=-(5 + 30sin(8pi*t))*2x; equation.initial=x*(1 - x); mesh.t=800",
        "equation.reaction=if(t < 0.5, -30, 30); equation.initial=sin(pi*x)",
        "equation.reaction=-20; equation.source=1",
        "equation.reaction=-40; equation.source=t > 0.8",
        "equation.reaction=-20; boundary.left.value=t",
        "equation.reaction=-15; equation.velocity=1; equation.initial=sin(pi*x)",
        "boundary.left.flux=u; equation.initial=1 - x",
    ] {
        for (method, strategy) in METHODS.into_iter().zip(STRATEGIES) {
            let case = format!(
                "equation.diffusion=0.1; mesh.x=20; mesh.t=200; mesh.adapt=true; {kind}; \
                 solver.method={method}; solver.strategy={strategy}"
            );
            let error = error(&case);
            assert!(error < 5e-3, "{case}: {error:e}");
        }
    }
}

#[test]
fn adapting_does_not_wake_growth_that_the_data_leaves_asleep() {
    let case = "equation.reaction=-30; equation.initial=sin(2pi*x); mesh.t=100";
    let (uniform, adapted) = (error(case), error(&format!("{case}; mesh.adapt=true")));
    assert!(
        uniform < 0.02 && adapted < 1.5 * uniform,
        "{uniform:e}, {adapted:e}"
    );
}

#[test]
fn nothing_is_divided_out_where_nothing_can_grow() {
    for case in [
        INSULATED,
        "equation.reaction=-9",
        "equation.reaction=-30*(abs(x - 0.5) < 0.05); domain.t_end=100",
        &format!("{INSULATED}; equation.diffusion=0.02; equation.velocity=2*(0.5 - x)"),
    ] {
        let solution = solve(&format!("equation.initial=sin(pi*x); {case}")).unwrap();
        assert_eq!(solution.mesh.t.exponents(), None, "{case}");
    }
}

#[test]
fn great_growth_is_either_finite_or_refused() {
    let (mut solved, mut refused) = (0, 0);
    for (length, end) in [
        (1.0, 1.0),
        (1e-20, 1.0),
        (1e20, 1e20),
        (1.0, 1e-20),
        (1.0, 1e25),
    ] {
        for (size, exponent) in [1e-30, 1.0, 1e30]
            .into_iter()
            .flat_map(|size| [500.0, 600.0, 640.0, 720.0, 1e6].map(|exponent| (size, exponent)))
        {
            let case = format!(
                "{INSULATED}; mesh.x=4; mesh.t=4; domain.x=0,{length:e}; domain.t_end={end:e}; \
                 equation.diffusion={:e}; equation.reaction={:e}; equation.initial={size:e}",
                length * length / end,
                -exponent / end
            );
            match solve(&case) {
                Ok(solution) => {
                    assert_close(
                        solution.value(0.0, 0.0, end),
                        size * f64::exp(exponent),
                        1e-3,
                        &case,
                    );
                    solved += 1;
                }
                Err(Error::Growth { decades }) => {
                    assert_close(decades, exponent / 10.0_f64.ln(), 1e-2, &case);
                    assert!(exponent > 500.0, "{case}");
                    refused += 1;
                }
                Err(error) => panic!("{case}: {error}"),
            }
        }
    }
    assert!(solved >= 30 && refused >= 30);
}

#[test]
fn the_check_finds_no_error_in_exact_growth() {
    for (initial, rate) in [(1.0, 460), (1e-55, 630)] {
        let case = format!(
            "{INSULATED}; mesh.x=2; equation.initial={initial:e}; equation.reaction=-{rate}"
        );
        assert!(
            accuracy(&case).total() < 2e-4,
            "{case}: {:?}",
            accuracy(&case).total()
        );
    }
}
