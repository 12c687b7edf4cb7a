//! `foveal study`: runs one participant through a protocol, or analyses a folder of answers.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};

use crate::options::SetupArgs;
use crate::report::{note, print};
use crate::study::{self, Code, Protocol, Scale, SessionRequest, State};

#[derive(Subcommand)]
pub enum Command {
    /// Run one participant through a protocol, or resume an interrupted run
    Run(Box<RunArgs>),
    /// Analyse a study's folder into report.json and report.html
    Report(ReportArgs),
}

#[derive(Args)]
pub struct RunArgs {
    #[arg(value_enum)]
    protocol: Protocol,
    /// The study's folder, which all its participants and protocols share
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A code, never a name [default: the first of p01, p02… that has not finished this protocol]
    #[arg(long, value_name = "CODE", value_parser = Code::parse)]
    participant: Option<Code>,
    /// Scenes, methods, levels, repeats and times [default: the papers']
    #[arg(long, value_name = "FILE.toml")]
    plan: Option<PathBuf>,
    /// How pairs are judged [default: same-different for pair, rated for random]
    #[arg(long, value_enum)]
    answers: Option<Scale>,
    /// Fixes the order of the trials [default: follows from the code and the protocol]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    setup: SetupArgs,
}

#[derive(Args)]
pub struct ReportArgs {
    /// The folder that `foveal study run` wrote to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(command: &Command) -> Result<()> {
    match command {
        Command::Run(arguments) => run_session(arguments),
        Command::Report(ReportArgs { folder, json }) => {
            let report = study::report::write(folder)?;
            print(if *json { &report.json } else { &report.summary })
        }
    }
}

fn run_session(arguments: &RunArgs) -> Result<()> {
    let RunArgs { protocol, out, participant, plan, answers, seed, setup } = arguments;
    let setup = setup.resolve()?;
    let request = SessionRequest {
        protocol: *protocol,
        folder: out,
        participant: participant.clone(),
        plan: plan.as_deref(),
        scale: *answers,
        seed: *seed,
    };
    let (mut run, code, path) = request.open(&setup)?;
    if !run.session.answers().is_empty() {
        note!("Resuming {code} after trial {}.", run.session.answers().len());
    }
    setup.conduct(&mut run)?;

    if let Some(fault) = study::eye_check_fault(run.session.answers()) {
        note!("warning: {fault}");
    }
    let ending = match run.session.state() {
        State::Complete => "is complete".into(),
        State::Excluded => format!("is excluded for failing {} validation trials", run.session.plan.most_failures),
        State::Running => "is paused, and the same command resumes it".into(),
    };
    let mark = if setup.simulate.is_some() { " (simulated)" } else { "" };
    print(&format!("{code}{mark} {ending}. Answers saved: {}, in {}", run.session.answers().len(), path.display()))
}
