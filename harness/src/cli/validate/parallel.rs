//! Examines files on several threads, and hands each result on as soon as its turn comes.

use std::sync::mpsc;
use std::{io, thread};

use crate::cli::inputs::Input;
use crate::cli::threads;

/// A batch ends before it passes this size, so that many cores do not hold many large files at once.
const BATCH_BYTES: u64 = 64 << 20;
/// More threads would only wait for the one that prints.
const MAX_THREADS: usize = 16;

/// Calls `deliver` on each input and its result, in order. A thread holds at most two results at a time.
pub(super) fn in_order<T: Send>(
    inputs: &[Input],
    examine: impl Fn(&Input) -> T + Sync,
    mut deliver: impl FnMut(&Input, T) -> io::Result<()>,
) -> io::Result<()> {
    let (wanted, examine) = (threads::wanted().min(MAX_THREADS), &examine);
    batches(inputs).try_for_each(|batch| {
        let lanes = wanted.min(batch.len());
        thread::scope(|scope| {
            // This thread does the first lane's share, and that of any lane whose thread does not start.
            let start = |lane| {
                let (sender, receiver) = mpsc::sync_channel(1);
                let mut share = batch.iter().skip(lane).step_by(lanes);
                let work = move || share.try_for_each(|input| sender.send(examine(input)).ok());
                thread::Builder::new().spawn_scoped(scope, work).ok().map(|_| receiver)
            };
            let receivers: Vec<_> = [None].into_iter().chain((1..lanes).map(start)).collect();
            batch
                .iter()
                .zip(receivers.iter().cycle())
                .try_for_each(|(input, receiver)| {
                    let received = receiver.as_ref().and_then(|receiver| receiver.recv().ok());
                    deliver(input, received.unwrap_or_else(|| examine(input)))
                })
        })
    })
}

/// A file that is too large to share a batch, or of unknown size, has one to itself.
fn batches(mut rest: &[Input]) -> impl Iterator<Item = &[Input]> {
    std::iter::from_fn(move || {
        let mut bytes = 0_u64;
        let fits = |input: &&Input| {
            bytes = bytes.saturating_add(input.size().unwrap_or(BATCH_BYTES));
            bytes < BATCH_BYTES
        };
        let batch;
        (batch, rest) = rest.split_at_checked(rest.iter().take_while(fits).count().max(1))?;
        Some(batch)
    })
}
