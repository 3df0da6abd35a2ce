//! What this command shares with `webcgm`, so that both read inputs, take options and write files
//! in the same way. These modules use only the library's public API, and not all of them is needed
//! here.

#![allow(dead_code, unexpected_cfgs)]

#[path = "../../src/bin/webcgm/allowance.rs"]
pub mod allowance;
#[path = "../../src/bin/webcgm/callouts.rs"]
pub mod callouts;
#[path = "../../src/bin/webcgm/console.rs"]
pub mod console;
#[path = "../../src/bin/webcgm/failure.rs"]
pub mod failure;
#[path = "../../src/bin/webcgm/figure.rs"]
pub mod figure;
#[path = "../../src/bin/webcgm/folder.rs"]
pub mod folder;
#[path = "../../src/bin/webcgm/input.rs"]
pub mod input;
#[path = "../../src/bin/webcgm/layer.rs"]
pub mod layer;
#[path = "../../src/bin/webcgm/modules.rs"]
pub mod modules;
#[path = "../../src/bin/webcgm/output.rs"]
pub mod output;
#[path = "../../src/bin/webcgm/settings.rs"]
pub mod settings;
#[path = "../../src/bin/webcgm/temporary.rs"]
pub mod temporary;
