//! Reads and uploads scenes, environments and recordings off the window's thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result, anyhow};
use foveal_engine::{Content, Display, Environment, Gpu, LoadProgress, ShaderError, Size};

use super::panel::Loading;
use super::watch::Watch;
use crate::content::{self, SceneInfo, SceneRequest};
use crate::files::short_name;
use crate::gaze::recordings::RecordingOptions;
use crate::gaze::trackers::Viewport;
use crate::gaze::{GazeChoice, GazeSource};
use crate::report::note;

#[derive(Clone)]
pub enum LoadRequest {
    Scene(SceneRequest),
    /// `None` is the built-in sky.
    Environment(Option<PathBuf>),
    /// The display and the size convert recorded gaze directions to image positions.
    Gaze(GazeChoice, RecordingOptions, Display, Size),
}

pub enum Loaded {
    Scene(Content, Box<SceneInfo>),
    Environment(Box<Environment>, Option<PathBuf>),
    Gaze(GazeChoice, GazeSource),
}

/// Loads one thing at a time, which bounds memory. A new request supersedes any earlier one of the same kind.
#[derive(Default)]
pub struct Loader {
    running: Option<Job>,
    waiting: Vec<LoadRequest>,
    is_gaze_cancelled: bool,
    /// Before the first scene has loaded, an error ends the program and `main` prints it.
    has_loaded_scene: bool,
    /// The shaders watched for hot reloading: the current one, and any opened since then that failed to load.
    shaders: Vec<(SceneRequest, Watch)>,
}

struct Job {
    request: LoadRequest,
    progress: Arc<LoadProgress>,
    thread: JoinHandle<Result<Loaded>>,
}

impl LoadRequest {
    fn replaces(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    fn name(&self) -> String {
        match self {
            Self::Scene(request) => short_name(Path::new(&request.source.to_string())),
            Self::Environment(path) => path.as_deref().map_or("the sky".into(), short_name),
            Self::Gaze(choice, ..) => short_name(Path::new(&choice.to_string())),
        }
    }

    fn fulfil(self, gpu: &Gpu, progress: &LoadProgress) -> Result<Loaded> {
        match self {
            Self::Scene(request) => {
                request.load(gpu, progress).map(|(scene, outline)| Loaded::Scene(scene, outline.into()))
            }
            Self::Gaze(choice, flags, display, image) => choice
                .open(&flags, &Viewport { display, image, on_screen: Vec::new() })
                .map(|source| Loaded::Gaze(choice, source)),
            Self::Environment(path) => {
                Ok(Loaded::Environment(content::load_environment(gpu, path.as_deref())?.into(), path))
            }
        }
    }
}

impl Loader {
    pub fn request(&mut self, request: LoadRequest) {
        self.is_gaze_cancelled &= !matches!(request, LoadRequest::Gaze(..));
        if let LoadRequest::Scene(request) = &request
            && let Some(path) = request.source.shader_path()
            && self.shaders.iter().all(|(watched, _)| watched != request)
        {
            self.shaders.push((request.clone(), Watch::new(path)));
        }
        self.waiting.retain(|earlier| !request.replaces(earlier));
        self.waiting.push(request);
    }

    /// A gaze that is still loading must not override one chosen since.
    pub fn cancel_gaze(&mut self) {
        self.waiting.retain(|request| !matches!(request, LoadRequest::Gaze(..)));
        self.is_gaze_cancelled = true;
    }

    /// Hands over a finished load, or else starts the next. It never waits.
    pub fn poll(&mut self, gpu: &Gpu) -> Result<Option<Loaded>> {
        if let Some(job) = self.running.take_if(|job| job.thread.is_finished())
            && !self.is_replaced(&job.request)
        {
            let loaded = job.thread.join().map_err(|_| anyhow!("{}: loading failed", job.request.name()))?;
            // Whoever saves a shader may be watching the terminal rather than the panel.
            let loaded = loaded.inspect_err(|error| {
                if self.has_loaded_scene && error.is::<ShaderError>() {
                    note!("warning: {error}");
                }
            })?;
            if let Loaded::Scene(_, outline) = &loaded {
                self.has_loaded_scene = true;
                self.shaders.retain(|(request, _)| *request == outline.request);
            }
            return Ok(Some(loaded));
        }
        // Hot-reload only when idle. Otherwise saving a shader would cancel a scene that the user has just opened.
        if self.running.is_none() && self.waiting.is_empty() {
            let saved =
                self.shaders.iter_mut().find_map(|(request, watch)| watch.has_changed().then(|| request.clone()));
            self.waiting.extend(saved.map(LoadRequest::Scene));
        }
        if self.running.is_none() && !self.waiting.is_empty() {
            let (request, progress) = (self.waiting.remove(0), Arc::<LoadProgress>::default());
            let (gpu, its_request, its_progress) = (gpu.clone(), request.clone(), Arc::clone(&progress));
            let thread =
                thread::Builder::new().name("loader".into()).spawn(move || its_request.fulfil(&gpu, &its_progress));
            self.running = Some(Job { thread: thread.context("cannot start loading")?, request, progress });
        }
        Ok(None)
    }

    pub fn loading(&self) -> Option<Loading> {
        match self.running.as_ref().filter(|job| !self.is_replaced(&job.request)) {
            Some(job) => Some(Loading { name: job.request.name(), fraction: job.progress.fraction() }),
            None => self.waiting.first().map(|request| Loading { name: request.name(), fraction: 0.0 }),
        }
    }

    fn is_replaced(&self, request: &LoadRequest) -> bool {
        self.is_gaze_cancelled && matches!(request, LoadRequest::Gaze(..))
            || self.waiting.iter().any(|later| later.replaces(request))
    }
}
