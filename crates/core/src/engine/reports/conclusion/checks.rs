//! What the two checks of the accuracy panel show.

use super::{NOTHING, column, list, modes, rough};
use crate::engine::reports::best_rank::LEVELS;
use crate::engine::reports::percent;
use crate::engine::results::{Results, Row};

/// The least rank for the coarsest level of error, and each strategy's.
pub fn best_rank(results: &Results) -> String {
    let Some((best, strategies)) = results.tables[0].rows.split_last() else {
        return NOTHING.to_owned();
    };
    let level = percent(LEVELS[0]);
    let Some(least) = best.cells[0].value else {
        return format!("No rank within the cap is known to reach an error of {level}.");
    };
    if least == 0.0 {
        return format!("An error of {level} takes no modes at all.");
    }
    let takes = |row: &Row| match row.cells[0].value {
        Some(rank) => format!("{} takes {rank}", row.label),
        None => format!("{} does not get there", row.label),
    };
    format!(
        "An error of {level} in L²(H¹) can be had with {}: {}.",
        modes(least),
        list(strategies.iter().map(takes))
    )
}

/// Which of the PGD and time stepping is faster, and which smaller.
pub fn comparison(results: &Results) -> String {
    let verdict = |index: usize, quality: &str| {
        let [pgd, stepping] = column(&results.tables[0], index)?[..] else {
            return None;
        };
        let winner = if pgd < stepping {
            "the PGD"
        } else {
            "time stepping"
        };
        let ratio = pgd.max(stepping) / pgd.min(stepping);
        (ratio.is_finite()).then(|| (winner, format!("{} times {quality}", rough(ratio))))
    };
    let verdicts = [
        verdict(0, "faster"),
        verdict(1, "smaller when all times are kept"),
    ];
    match verdicts {
        [Some((faster, time)), Some((smaller, storage))] => match faster == smaller {
            true => format!("Here {faster} is {time}, and {storage}."),
            false => format!("Here {faster} is {time}, but {smaller} is {storage}."),
        },
        [Some((winner, how)), None] | [None, Some((winner, how))] => {
            format!("Here {winner} is {how}.")
        }
        [None, None] => NOTHING.to_owned(),
    }
}
