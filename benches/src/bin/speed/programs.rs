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

pub fn run(command: &mut Command) -> Result {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?}: {status}").into()) }
}
