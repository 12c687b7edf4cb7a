//! The most that a file may ask for. Each limit is checked before the memory it guards is allocated.
//!
//! Draco is the exception: a stream is held to about four times the counts that its accessors declare while it is
//! decoded, and is added to the totals afterwards.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::error::Fault;

pub(super) const FILE_BYTES: Limit = Limit::new(8 << 30, "bytes of files");
pub(super) const JSON_VALUES: Limit = Limit::new(32_000_000, "JSON values");
/// Applies to each top-level list: nodes, meshes, accessors and the rest.
pub(super) const LIST_LENGTH: Limit = Limit::new(2_000_000, "elements");
pub(super) const INSTANCES: Limit = Limit::new(4_000_000, "placed primitives");
pub(super) const LIGHTS: Limit = Limit::new(65_536, "lights");
/// Stored triangles, lines and points: a mesh counts once, however many nodes place it, unless they deform it.
pub(super) const TRIANGLES: Limit = Limit::new(100_000_000, "triangles");
pub(super) const VERTICES: Limit = Limit::new(100_000_000, "vertices");
pub(super) const SPARSE_ELEMENTS: Limit = Limit::new(100_000_000, "sparse elements");
/// No data backs such a count, so nothing else bounds it.
pub(super) const ELEMENTS_WITHOUT_VIEW: Limit = Limit::new(16_000_000, "elements without a buffer view");
pub(super) const IMAGE_SIDE: Limit = Limit::new(32_768, "pixels a side");
pub(super) const IMAGE_BYTES: Limit = Limit::new(8 << 30, "bytes of decoded images");
pub(super) const UNPACKED_BYTES: Limit = Limit::new(8 << 30, "bytes of decompressed geometry");
/// Keys, morph offsets, joints and weights.
pub(super) const ANIMATION_NUMBERS: Limit = Limit::new(1_000_000_000, "numbers of animation data");

#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub most: u64,
    unit: &'static str,
}

impl Limit {
    const fn new(most: u64, unit: &'static str) -> Self {
        Self { most, unit }
    }

    pub fn check(self, amount: u64) -> Result<(), Fault> {
        if amount > self.most {
            return Err(Fault::too_large(format!("{amount} {} exceed the limit of {}", self.unit, self.most)));
        }
        Ok(())
    }
}

/// A limit on a total that several threads add to.
pub(super) struct Budget {
    limit: Limit,
    spent: AtomicU64,
}

impl Budget {
    pub fn new(limit: Limit) -> Self {
        Self { limit, spent: AtomicU64::new(0) }
    }

    pub fn spend(&self, amount: u64) -> Result<(), Fault> {
        // Checked alone first, so that the sum cannot wrap.
        self.limit.check(amount)?;
        self.limit.check(self.spent.fetch_add(amount, Relaxed) + amount)
    }
}
