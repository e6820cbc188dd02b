//! Only Vulkan runs in the tests, so here each shader is at least translated for Metal and Direct3D.

use std::path::Path;

use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::kernel::Kernel;
use crate::{Adapters, Gpu};

const KERNELS: [Kernel; 4] =
    [crate::sieve::KERNEL, crate::images::SUBRESULTANT, crate::images::INTERPOLATION, crate::tracing::KERNEL];

fn sources() -> Vec<String> {
    let kernels = KERNELS.iter().flat_map(|kernel| [kernel.module(false), kernel.module(true)]);
    kernels.chain(crate::painting::pipelines::SOURCES.map(String::from)).collect()
}

#[test]
fn every_shader_translates_to_msl_and_hlsl() {
    for source in sources() {
        let module =
            naga::front::wgsl::parse_str(&source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
        let capabilities = if source.contains("u64(") { Capabilities::SHADER_INT64 } else { Capabilities::empty() };
        let info = Validator::new(ValidationFlags::all(), capabilities).validate(&module).unwrap();

        let options = msl::Options { lang_version: (2, 3), ..Default::default() };
        let (_, translated) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
        assert!(!translated.entry_point_names.is_empty() && translated.entry_point_names.iter().all(Result::is_ok));

        let (options, pipeline, mut direct) = (hlsl::Options::default(), Default::default(), String::new());
        let translated = hlsl::Writer::new(&mut direct, &options, &pipeline).write(&module, &info, None).unwrap();
        assert!(!translated.entry_point_names.is_empty() && translated.entry_point_names.iter().all(Result::is_ok));
    }
}

#[test]
fn no_shader_has_an_array_that_could_spill() {
    for source in sources() {
        let module = naga::front::wgsl::parse_str(&source).unwrap();
        let functions = module
            .functions
            .iter()
            .map(|(_, function)| function)
            .chain(module.entry_points.iter().map(|entry| &entry.function));
        let locals = functions.flat_map(|function| function.local_variables.iter().map(|(_, local)| local.ty));
        let globals = module.global_variables.iter().filter(|(_, global)| global.space == naga::AddressSpace::Private);
        let mut types = locals.chain(globals.map(|(_, global)| global.ty));
        assert!(types.all(|ty| !matches!(module.types[ty].inner, naga::TypeInner::Array { .. })), "{source}");
    }
}

#[test]
fn every_kernel_compiles() {
    let gpu = Gpu::new(Adapters::Any).unwrap();
    for kernel in &KERNELS {
        assert_eq!(kernel.compiled(&gpu).map(drop), Ok(()), "{}", kernel.name);
    }
}

fn shader_files(folder: &Path) -> Vec<String> {
    let paths = std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path());
    let read = |path: std::path::PathBuf| match path.extension() {
        None => shader_files(&path),
        Some(extension) => (extension == "wgsl").then(|| std::fs::read_to_string(&path).unwrap()).into_iter().collect(),
    };
    paths.flat_map(read).collect()
}

#[test]
fn every_shader_file_is_used() {
    let (all, files) = (sources().concat(), shader_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")));
    assert!(files.len() > KERNELS.len() && files.iter().all(|file| all.contains(file)));
}
