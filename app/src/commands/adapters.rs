//! `foveal adapters`: lists the graphics adapters, numbered as `--adapter` takes them.

use anyhow::{Result, ensure};
use clap::Args;
use serde::Serialize;

use crate::{device, report};

#[derive(Args)]
pub struct Arguments {
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Adapter {
    name: String,
    kind: &'static str,
    timestamps: bool,
    largest_size: u32,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let adapters: Vec<_> = device::adapters(&device::instance()).iter().map(describe).collect();
    ensure!(!adapters.is_empty(), device::NO_ADAPTER);
    if arguments.json {
        return report::print_json(&adapters);
    }
    adapters.iter().enumerate().try_for_each(|(number, Adapter { name, kind, timestamps, largest_size })| {
        let timestamps = if *timestamps { "timestamps" } else { "no timestamps" };
        report::print(&format!("{number}  {name}: {kind}, {timestamps}, images up to {largest_size} pixels a side"))
    })
}

fn describe(adapter: &wgpu::Adapter) -> Adapter {
    let info = adapter.get_info();
    Adapter {
        name: device::describe(&info),
        kind: match info.device_type {
            wgpu::DeviceType::DiscreteGpu => "discrete",
            wgpu::DeviceType::IntegratedGpu => "integrated",
            wgpu::DeviceType::VirtualGpu => "virtual",
            wgpu::DeviceType::Cpu => "software",
            wgpu::DeviceType::Other => "other",
        },
        timestamps: adapter.features().contains(wgpu::Features::TIMESTAMP_QUERY),
        largest_size: adapter.limits().max_texture_dimension_2d,
    }
}
