//! A pass that only wants a schedule, and so tries again where it runs out of moves.

use pwc_model::{Stop, StopReason};

use crate::backlog::Backlog;
use crate::guide::Guide;
use crate::history::History;
use crate::pass::{Pass, PassEnd};
use crate::rules::Rules;
use crate::tuning::*;

/// Runs the pass, which has no budget. Around a dead end it widens, up to `most_width`, unless it `may_miss` jobs.
pub(crate) fn run(
    pass: Pass,
    (most_width, may_miss): (usize, bool),
    guide: &impl Guide,
    stop: &Stop,
) -> Result<PassEnd, StopReason> {
    let mut front = pass.start(guide, History::new(pass.fleet, usize::MAX));
    let widest = (RETRY_GROWTH * pass.width).max(pass.width.pow(2).min(NARROW_BEAM));
    let most_width = if may_miss { pass.width } else { most_width.min(widest) };
    // Missing a job raises all bounds at once.
    let most_margin =
        if may_miss { (2.0 * MISSED_BITS * SLACK_PER_BIT) as i64 } else { BEAM_MARGIN };

    let longest = pass.fleet.jobs.iter().map(|job| job.length).max().unwrap_or(0);
    let stride = HELD_LAYERS + HELD_LAYERS_PER_MACHINE * pass.fleet.free.len();
    let mut checkpoints = [(0, front.layer.clone()), (0, front.layer.clone())];
    let (mut width, mut dead_end, mut cut_off) = (pass.width, 0, None);
    while front.history.depth() < pass.depth {
        let depth = front.history.depth();
        if depth >= checkpoints[1].0 + stride {
            checkpoints.swap(0, 1);
            checkpoints[1] = (depth, front.layer.clone());
        }
        if depth > dead_end + pass.fleet.free.len() {
            width = pass.width;
        }
        let pass = Pass { width, moves: BEAM_MOVES * width, ..pass };
        let backlog = Backlog::of(&front.layer, guide.job_slacks(), longest);
        // Layers are much alike, and a limit from the start saves most of the moves.
        let mut guesses = cut_off.into_iter().flat_map(|last| guesses(last, most_margin));
        let offers = loop {
            let guess = guesses.next();
            let offers = pass.moves_out_of(
                &mut front,
                (guide, Some(&backlog)),
                guess.unwrap_or(pass.budget),
                stop,
            )?;
            if guess.is_none() || offers.len() >= pass.moves / 2 {
                break offers;
            }
        };
        cut_off = Some(offers.limit()).filter(|&limit| limit < pass.budget);
        if !pass.advance(&mut front, guide, offers, stop)? {
            if width * RETRY_GROWTH > most_width {
                break;
            }
            (width, dead_end, cut_off) = (width * RETRY_GROWTH, depth.max(dead_end), None);
            checkpoints[1] = checkpoints[0].clone();
            front.history.truncate(checkpoints[0].0);
            (front.layer, front.rules) = (checkpoints[0].1.clone(), Rules::new(pass.fleet));
        }
    }
    Ok(pass.finish(front))
}

/// Ever higher limits for the layer after one that was `cut_off` here. Without any, a state would try each start up to the end of time.
fn guesses(cut_off: i64, most_margin: i64) -> impl Iterator<Item = i64> {
    let margins =
        std::iter::successors(Some(BEAM_MARGIN), |margin| Some(margin * RETRY_GROWTH as i64));
    margins.take_while(move |&margin| margin <= most_margin).map(move |margin| cut_off + margin)
}
