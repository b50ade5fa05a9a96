//! Translates a shader as wgpu does for Metal, Direct3D 12 and GL.

use naga::{
    ShaderStage,
    back::{glsl, hlsl, msl},
    valid::{Capabilities, ValidationFlags, Validator},
};

/// Panics unless every entry point comes out in each language, and returns how many there are.
pub fn check(source: &str) -> usize {
    let module = naga::front::wgsl::parse_str(source).unwrap();
    let has_dual_source = source.contains("enable dual_source_blending");
    let mut capabilities = Capabilities::empty();
    capabilities.set(Capabilities::DUAL_SOURCE_BLENDING, has_dual_source);
    let mut validator = Validator::new(ValidationFlags::all(), capabilities);
    let info = validator.validate(&module).unwrap();

    // The oldest Metal that wgpu asks for, and the shader model of Windows' own compiler.
    let options = msl::Options {
        lang_version: (1, 2),
        ..Default::default()
    };
    let (metal, in_metal) =
        msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    let options = hlsl::Options {
        shader_model: hlsl::ShaderModel::V5_1,
        ..Default::default()
    };
    let mut direct3d = String::new();
    let in_hlsl = (hlsl::Writer::new(&mut direct3d, &options, &Default::default()))
        .write(&module, &info, None)
        .unwrap();

    for (index, entry) in module.entry_points.iter().enumerate() {
        assert!(metal.contains(in_metal.entry_point_names[index].as_ref().unwrap()));
        assert!(direct3d.contains(in_hlsl.entry_point_names[index].as_ref().unwrap()));

        // WebGL2 has no compute shaders, and must draw with no extension.
        let is_webgl = entry.stage != ShaderStage::Compute;
        let version = if is_webgl { 300 } else { 310 };
        let options = glsl::Options {
            version: glsl::Version::Embedded { version, is_webgl },
            ..Default::default()
        };
        let stage = glsl::PipelineOptions {
            shader_stage: entry.stage,
            entry_point: entry.name.clone(),
            multiview: None,
        };
        let mut text = String::new();
        let writer = glsl::Writer::new(
            &mut text,
            &module,
            &info,
            &options,
            &stage,
            Default::default(),
        );
        writer.unwrap().write().unwrap();
        assert!(text.starts_with(&format!("#version {version} es")));
        assert!(has_dual_source || !text.contains("#extension"));
    }
    module.entry_points.len()
}
