//! Numbers the modules under `wgsl/layouts/mappings/`, and writes the WGSL that chooses among them.
//! `layouts/convert.wesl` says what each must declare.

use std::borrow::Cow;
use std::path::Path;

use wesl::{ModulePath, ResolveError, Resolver};

/// The room that each module's struct has in the mapping's uniform.
const SLOT_BYTES: usize = 64;

/// The modules' names.
pub struct Layouts(Vec<String>);

impl Layouts {
    pub fn find() -> std::io::Result<Self> {
        let files = crate::constants::files_under(Path::new("wgsl/layouts/mappings"))?;
        Ok(Self(files.iter().filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect()))
    }

    /// The module `layouts`.
    pub fn rust(&self) -> String {
        let numbers = self.each(|number, name| {
            format!("/// `wgsl/layouts/mappings/{name}.wesl`.\npub const {}: u32 = {number};\n", name.to_uppercase())
        });
        format!(
            "/// The numbers of the layouts' shader modules.\npub mod layouts {{\n{numbers}\
             /// How many there are.\npub const COUNT: usize = {};\n\
             /// The room that each has for its parameters.\npub const SLOT_BYTES: usize = {SLOT_BYTES};\n}}\n",
            self.0.len()
        )
    }

    /// Serves `package::layouts::dispatch`, and leaves every other module to `files`.
    pub fn resolver(&self, files: impl Resolver) -> impl Resolver {
        WithDispatch { files, dispatch: self.dispatch() }
    }

    fn dispatch(&self) -> String {
        let imports = self.each(|_, name| {
            format!(
                "import package::layouts::mappings::{name}::{{{}, {name}_site, {name}_texel, {name}_side}};\n",
                struct_name(name)
            )
        });
        let members = self.each(|_, name| format!("@align(16) @size({SLOT_BYTES}) {name}: {},\n", struct_name(name)));
        let functions = [("site", "Site"), ("texel", "vec2f"), ("side", "f32")].map(|(function, result)| {
            let cases = self.each(|number, name| {
                format!("if module_of(kind) == {number}u {{ return {name}_{function}(shapes.{name}, variant_of(kind), at); }}\n")
            });
            format!("fn module_{function}(kind: u32, shapes: Shapes, at: vec2f) -> {result} {{\n{cases}return {result}();\n}}\n")
        });
        format!(
            "import package::layouts::features::{{module_of, variant_of}};\n\
             import package::layouts::parameters::Site;\n{imports}struct Shapes {{\n{members}}}\n{}",
            functions.concat()
        )
    }

    fn each(&self, text: impl Fn(usize, &str) -> String) -> String {
        self.0.iter().enumerate().map(|(number, name)| text(number, name)).collect()
    }
}

/// `log_polar` declares `LogPolar`.
fn struct_name(module: &str) -> String {
    module.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

struct WithDispatch<R> {
    files: R,
    dispatch: String,
}

impl<R: Resolver> Resolver for WithDispatch<R> {
    fn resolve_source<'a>(&'a self, path: &ModulePath) -> Result<Cow<'a, str>, ResolveError> {
        if path.components == ["layouts", "dispatch"] {
            Ok(Cow::from(&self.dispatch))
        } else {
            self.files.resolve_source(path)
        }
    }
}
