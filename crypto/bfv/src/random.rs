use crate::{guarded, Outcome};
use rand::distr::{Distribution, Uniform};
use rand::{rngs::ThreadRng, Rng};
use std::cell::Cell;

thread_local! {
    static SEEDED_IN_PROCESS: Cell<u32> = const { Cell::new(0) };
}

/// This thread's ChaCha generator, seeded by the operating system. The library draws its seeds from the same one.
/// A forked child inherits its state, and would repeat its parent's keys and masks if it were not seeded again.
pub fn generator() -> Outcome<ThreadRng> {
    let mut generator = rand::rng();
    let process = std::process::id();
    if SEEDED_IN_PROCESS.get() != process {
        generator.reseed()?;
        SEEDED_IN_PROCESS.set(process);
    }
    Ok(generator)
}

pub fn random_words(words: &mut [u64]) -> Outcome<()> {
    guarded(|| {
        generator()?.fill(words);
        Ok(())
    })
}

/// Exactly uniform: `Uniform` rejects the draws that would bias it.
pub fn random_below(bound: u32, values: &mut [u64]) -> Outcome<()> {
    guarded(|| {
        let mut generator = generator()?;
        let uniform = Uniform::new(0, bound)?;
        values.fill_with(|| uniform.sample(&mut generator).into());
        Ok(())
    })
}

/// Seeds this thread's generator again: its state would give its latest draws away.
pub fn forget_draws() -> Outcome<()> {
    guarded(|| {
        let mut generator = generator()?;
        generator.reseed()?;
        generator.random::<u32>(); // Overwrites the block of output that it holds.
        Ok(())
    })
}
