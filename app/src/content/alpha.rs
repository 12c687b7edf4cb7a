//! Which methods have an α. The panel, sweeps and studies all ask here.

use foveal_engine::{KernelFamily, Method};

/// Whether α changes where `method` samples. `kernel` matters only to `kfr`.
pub fn takes_alpha(method: Method, kernel: KernelFamily) -> bool {
    matches!((method, kernel), (Method::Balanced, _) | (Method::Kfr, KernelFamily::Power))
}
