//! Builds a scene's cluster hierarchies in the background, one mesh to a thread.
//!
//! The build starts with the first rasterised frame that wants it. Frames draw the full meshes until it ends, and one
//! frame then uploads the result.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use rayon::prelude::*;

use super::{FullMesh, SimplifiedMesh, simplify};

#[derive(Default)]
enum State {
    Waiting(Vec<FullMesh>),
    Building(JoinHandle<Vec<SimplifiedMesh>>),
    Built(Vec<SimplifiedMesh>),
    #[default]
    Taken,
}

/// Dropping it stops the build.
pub(in crate::source::scene) struct LodBuild(Arc<Mutex<State>>);

impl std::fmt::Debug for LodBuild {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("LodBuild").finish_non_exhaustive()
    }
}

impl LodBuild {
    pub fn new(meshes: Vec<FullMesh>) -> Self {
        Self(Arc::new(Mutex::new(if meshes.is_empty() { State::Taken } else { State::Waiting(meshes) })))
    }

    /// Starts the build if need be, and gives its result to the first caller after it ends. It never waits.
    pub fn take(&self) -> Option<Vec<SimplifiedMesh>> {
        let mut state = self.0.try_lock().ok()?;
        // One core is left for the frames that are drawn meanwhile.
        *state = match self.started(std::mem::take(&mut *state), 1) {
            State::Building(thread) if thread.is_finished() => return thread.join().ok(),
            State::Built(meshes) => return Some(meshes),
            unfinished => unfinished,
        };
        None
    }

    /// Starts the build if need be, and blocks until it ends.
    pub fn wait(&self) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *state = match self.started(std::mem::take(&mut *state), 0) {
            State::Building(thread) => thread.join().map_or(State::Taken, State::Built),
            finished => finished,
        };
    }

    fn started(&self, state: State, spare_cores: usize) -> State {
        let State::Waiting(meshes) = state else { return state };
        let owner = Arc::downgrade(&self.0);
        let build = move || {
            // In rayon's global pool a frame's own jobs would queue behind these long ones.
            let threads = thread::available_parallelism().map_or(1, usize::from).saturating_sub(spare_cores).max(1);
            let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(threads).build() else { return Vec::new() };
            let is_wanted = || owner.strong_count() > 0;
            let jobs = meshes.into_par_iter().with_max_len(1).filter(|_| is_wanted());
            pool.install(|| jobs.filter_map(|mesh| simplify::build(&mesh, is_wanted)).collect())
        };
        thread::Builder::new().name("level of detail".into()).spawn(build).map_or(State::Taken, State::Building)
    }
}
