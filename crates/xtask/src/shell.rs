//! Runs programs from the project's root, with the installed tools on the search path.

use std::collections::HashMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use anyhow::{Context, Result, ensure};

/// The environment in which the tasks run programs.
pub(crate) struct Shell {
    path: Vec<PathBuf>,
    /// The variables that differ from this program's. One without a value is unset.
    variables: HashMap<&'static str, Option<OsString>>,
}

/// The folder of the workspace.
pub(crate) fn root() -> &'static Path {
    // Read as the task runs: cargo does not compile it again when the checkout moves.
    static CRATE: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = env::var_os("CARGO_MANIFEST_DIR");
        folder.expect("`cargo xtask` starts this program").into()
    });
    (CRATE.ancestors().nth(2)).expect("this crate is in crates/xtask")
}

impl Shell {
    pub(crate) fn new() -> Self {
        Self {
            path: env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect(),
            variables: HashMap::new(),
        }
    }

    /// Makes the programs in `folder` win over all others.
    pub(crate) fn prefer(&mut self, folder: PathBuf) {
        self.path.insert(0, folder);
    }

    /// Sets an environment variable for every later command.
    pub(crate) fn export(&mut self, name: &'static str, value: impl Into<OsString>) {
        self.variables.insert(name, Some(value.into()));
    }

    /// Hides an environment variable from every later command.
    pub(crate) fn unset(&mut self, name: &'static str) {
        self.variables.insert(name, None);
    }

    /// The value of an environment variable, as later commands see it.
    pub(crate) fn variable(&self, name: &str) -> Option<OsString> {
        (self.variables.get(name).cloned()).unwrap_or_else(|| env::var_os(name))
    }

    /// The program of that name on the search path.
    pub(crate) fn find(&self, program: &str) -> Option<PathBuf> {
        let endings: &[&str] = if cfg!(windows) {
            &[".exe", ".cmd"]
        } else {
            &[""]
        };
        let names = endings.iter().map(|ending| format!("{program}{ending}"));
        let places = self.path.iter();
        places
            .flat_map(|folder| names.clone().map(|name| folder.join(name)))
            .find(|file| file.is_file())
    }

    /// A command from its words, separated by spaces. Add paths with `arg`.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let program = words.next().unwrap_or_default();
        let mut command = self.program(self.find(program).unwrap_or_else(|| program.into()));
        command.args(words);
        command
    }

    /// A command for the program at this path.
    pub(crate) fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        // What `cargo run` set for this crate would make other crates look changed.
        for (name, _) in env::vars_os() {
            let text = name.to_string_lossy();
            if text == "CARGO"
                || text.starts_with("CARGO_PKG_")
                || text.starts_with("CARGO_MANIFEST_")
            {
                command.env_remove(name);
            }
        }
        if let Ok(path) = env::join_paths(&self.path) {
            command.env("PATH", path);
        }
        for (name, value) in &self.variables {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command.current_dir(root());
        command
    }

    /// Runs a command line to its end.
    pub(crate) fn run(&self, line: &str) -> Result<()> {
        self.command(line).run()
    }

    /// What a command line prints, if it succeeds.
    pub(crate) fn output(&self, line: &str) -> Option<String> {
        let output = self.command(line).stdin(Stdio::null()).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        output.status.success().then(|| text.trim().to_owned())
    }
}

/// Running a command so that its failure is an error.
pub(crate) trait Execute {
    /// Announces the command and runs it to its end.
    fn run(&mut self) -> Result<()>;
}

impl Execute for Command {
    fn run(&mut self) -> Result<()> {
        let program = Path::new(self.get_program())
            .file_name()
            .unwrap_or_default();
        let words = [program].into_iter().chain(self.get_args());
        let line = words
            .map(OsStr::to_string_lossy)
            .collect::<Vec<_>>()
            .join(" ");
        eprintln!("$ {line}");
        let status = self
            .status()
            .with_context(|| format!("cannot start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }
}
