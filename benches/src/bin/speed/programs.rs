//! The programs that are timed as whole processes.

use std::{
    env,
    process::{Command, Stdio},
};

use benches::Result;

/// A program that was built beside this one.
pub fn sibling(name: &str) -> Result<Command> {
    let path = env::current_exe()?.with_file_name(format!("{name}{}", env::consts::EXE_SUFFIX));
    if !path.is_file() {
        return Err(format!("{name} is missing: cargo build --release -p webcgm -p benches").into());
    }
    Ok(Command::new(path))
}

/// The `resvg` command that the variable `RESVG` names, or else the one that is built here.
pub fn resvg() -> Result<Command> {
    let Some(path) = env::var_os("RESVG") else { return sibling("resvg-baseline") };
    let mut command = Command::new(path);
    command.arg("--skip-system-fonts");
    Ok(command)
}

pub fn run(command: &mut Command) -> Result {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
