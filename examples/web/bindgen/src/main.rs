//! `gridfit-bindgen MODULE.wasm FOLDER` does what `wasm-bindgen --target web` does.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: gridfit-bindgen MODULE.wasm FOLDER".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true);
    // The names of functions are most of a module.
    bindgen.demangle(false).remove_name_section(true);
    Ok(bindgen.omit_default_module_path(false).generate(folder)?)
}
