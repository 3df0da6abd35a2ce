//! Gives the shared library the name that programs find it by when they start.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // The number stays for as long as programs keep working, which is meant to be for good.
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libwebcgm.dylib");
    } else if target("FAMILY") == "unix" && target("OS") != "android" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libwebcgm.so.0");
    }
}
