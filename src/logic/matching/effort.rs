//! Counts the matcher's work, and says when to give up.
//!
//! A *step* is about one term looked at. The matcher's own limits are in steps rather than seconds,
//! so that every run gives up at the same point and prints the same. The clock serves only the
//! caller's deadline.

use crate::model::limits::Budget;

/// Reading the clock costs far more than a step, so it is done only this often.
const STEPS_BETWEEN_CLOCK_READS: u64 = 4096;

/// The steps taken so far, and the limits on steps and time.
pub struct Effort {
    steps: u64,
    step_limit: u64,
    budget: Budget,
    /// How often the time was asked for. Work that the cache answers takes no steps, so these
    /// count towards the next read of the clock too.
    time_checks: u64,
    next_clock_read: u64,
    has_timed_out: bool,
}

impl Effort {
    pub fn new(budget: Budget) -> Self {
        Self {
            steps: 0,
            step_limit: u64::MAX,
            budget,
            time_checks: 0,
            next_clock_read: 0,
            has_timed_out: false,
        }
    }

    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What [`Self::steps`] will be after `more` of them.
    #[inline]
    pub fn steps_after(&self, more: u64) -> u64 {
        self.steps.saturating_add(more)
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    /// Allows this many `steps` from now on, in place of any earlier limit.
    pub fn limit_steps(&mut self, steps: u64) {
        self.step_limit = self.steps_after(steps);
    }

    /// Whether the steps or the time are used up.
    pub fn is_exhausted(&mut self) -> bool {
        self.steps > self.step_limit || self.is_out_of_time()
    }

    /// Whether the deadline was seen to have passed. It is cheap enough for an inner loop, and
    /// once true it stays so.
    #[inline]
    pub fn is_out_of_time(&mut self) -> bool {
        self.time_checks += 1;
        let progress = self.steps + self.time_checks;
        if progress >= self.next_clock_read {
            self.next_clock_read = progress + STEPS_BETWEEN_CLOCK_READS;
            self.has_timed_out |= self.budget.check_time().is_err();
        }
        self.has_timed_out
    }
}
