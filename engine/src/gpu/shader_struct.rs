/// Declares the Rust side of a WGSL struct, with a test that every field is where the shader expects it.
/// Fields whose names start with `_` are padding.
macro_rules! shader_struct {
    (#[mirrors($wgsl:literal, $test:ident)] $vis:vis struct $name:ident { $($field:ident: $type:ty,)+ }) => {
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
        $vis struct $name { $($field: $type,)+ }

        #[test]
        fn $test() {
            let fields = [$((stringify!($field), std::mem::offset_of!($name, $field)),)+];
            $crate::gpu::assert_mirrors($wgsl, size_of::<$name>(), &fields);
        }
    };
}
pub(crate) use shader_struct;

/// The union of the flags that are set.
pub(crate) fn bit_flags<const N: usize>(flags: [(u32, bool); N]) -> u32 {
    flags.into_iter().filter(|(_, is_set)| *is_set).fold(0, |bits, (flag, _)| bits | flag)
}

#[cfg(test)]
pub(crate) fn assert_mirrors(name: &str, size: usize, fields: &[(&str, usize)]) {
    let declares = |shader: &&foveal_shaders::Shader| shader.wgsl.contains(&format!("struct {name} "));
    let shader = foveal_shaders::ALL.iter().find(declares).expect("a shader declares the struct");
    let module = naga::front::wgsl::parse_str(shader.wgsl).unwrap();
    let (_, declared) = module.types.iter().find(|(_, item)| item.name.as_deref() == Some(name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &declared.inner else { panic!("{name} is not a struct") };

    let in_shader: Vec<_> =
        members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
    let in_rust: Vec<_> = fields.iter().copied().filter(|(field, _)| !field.starts_with('_')).collect();
    assert_eq!((in_rust, size), (in_shader, *span as usize));
}
