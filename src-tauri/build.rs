//! Prepares Tauri's configuration, and rebuilds the app when the pages that it embeds change.

fn main() {
    println!("cargo::rerun-if-changed=../ui/dist");
    tauri_build::build();
}
