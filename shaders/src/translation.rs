//! Only Vulkan runs in the tests, so here each kernel is at least translated for Metal and Direct3D.

use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::kernel::Kernel;

const KERNELS: [Kernel; 3] = [crate::images::KERNEL, crate::interpolation::KERNEL, crate::tracing::KERNEL];

#[test]
fn every_kernel_translates_to_msl_and_hlsl() {
    for (kernel, wide) in KERNELS.iter().flat_map(|kernel| [(kernel, false), (kernel, true)]) {
        let module = naga::front::wgsl::parse_str(&kernel.module(wide)).unwrap();
        let capabilities = if wide { Capabilities::SHADER_INT64 } else { Capabilities::empty() };
        let info = Validator::new(ValidationFlags::all(), capabilities).validate(&module).unwrap();

        let options = msl::Options { lang_version: (2, 3), ..Default::default() };
        let (metal, translated) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
        assert!(
            matches!(translated.entry_point_names[..], [Ok(_)]) && metal.contains("kernel void"),
            "{}",
            kernel.name
        );

        let (options, pipeline, mut direct) = (hlsl::Options::default(), Default::default(), String::new());
        let translated = hlsl::Writer::new(&mut direct, &options, &pipeline).write(&module, &info, None).unwrap();
        assert!(
            matches!(translated.entry_point_names[..], [Ok(_)]) && direct.contains("[numthreads(64"),
            "{}",
            kernel.name
        );
    }
}

#[test]
fn every_shader_file_is_part_of_a_kernel() {
    let all: String = KERNELS.iter().flat_map(|kernel| [kernel.module(false), kernel.module(true)]).collect();
    let files =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap().map(|file| file.unwrap().path());
    let shaders: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "wgsl")).collect();
    assert!(shaders.len() >= KERNELS.len());
    for path in shaders {
        assert!(all.contains(&std::fs::read_to_string(&path).unwrap()), "{}", path.display());
    }
}
