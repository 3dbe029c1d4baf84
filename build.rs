//! Link settings that a build can ask for through the environment. CMake sets both.

use std::env;

fn main() {
    if let Some(arguments) = setting("MODSDP_LAPACK") {
        link_lapack(&arguments);
    }
    // Only an installed library has the links that a versioned name needs.
    if let Some(name) = setting("MODSDP_SONAME") {
        let flag = match env::var("CARGO_CFG_TARGET_VENDOR").as_deref() {
            Ok("apple") => "-install_name,@rpath/",
            _ => "-soname,",
        };
        println!("cargo::rustc-cdylib-link-arg=-Wl,{flag}{name}");
    }
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// The arguments are separated by `|`, or by spaces if there is no `|`.
fn link_lapack(arguments: &str) {
    let separator = if arguments.contains('|') { '|' } else { ' ' };
    for argument in arguments.split(separator).filter(|word| !word.is_empty()) {
        if let Some(library) = argument.strip_prefix("-l") {
            println!("cargo::rustc-link-lib={library}");
        } else if let Some(folder) = argument.strip_prefix("-L") {
            println!("cargo::rustc-link-search=native={folder}");
        } else {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}
