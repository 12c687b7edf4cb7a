mod architecture;
mod command;
#[cfg(target_os = "linux")]
mod desktop;
mod file_safety;
mod gaze;
mod headless;
mod light_field;
#[cfg(target_os = "linux")]
mod manual;
mod recordings;
mod references;
mod refusals;
mod samples;
mod shaders;
mod stored_files;
mod study;
mod sweep;
mod timings;
mod tracing;
#[cfg(target_os = "linux")]
mod window;
