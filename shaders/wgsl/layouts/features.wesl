// Feature flags of a layout. Shaders branch on these and never on a layout's name, so a new layout needs no edits
// there.
//
// A layout's "kind" is a pipeline constant, so a branch on it costs nothing. Its low byte holds the flags, the next
// byte a variant that only the layout's own module reads, and the rest that module's number. `Feature` in the engine's
// `foveation/mapping.rs` says what each flag means.

const NATIVE: u32 = 1u;
const FOVEATED: u32 = 2u;
const NATIVE_DISC: u32 = 4u;
const WRAPPING_ROWS: u32 = 8u;
const UPSAMPLED: u32 = 16u;
const GAUSSIANS: u32 = 32u;
const FINER_DEPTHS: u32 = 64u;

const VARIANT_SHIFT: u32 = 8u;
const MODULE_SHIFT: u32 = 16u;

fn has(kind: u32, feature: u32) -> bool {
    return (kind & feature) != 0u;
}

fn variant_of(kind: u32) -> u32 {
    return (kind >> VARIANT_SHIFT) & 0xffu;
}

fn module_of(kind: u32) -> u32 {
    return kind >> MODULE_SHIFT;
}
