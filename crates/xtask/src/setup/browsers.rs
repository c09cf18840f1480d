//! The browsers that the tests drive.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::debian_packages;
use crate::shell::Shell;

/// A program that the tests need, and where it may be.
pub(crate) struct Browser {
    /// The environment variable that names it.
    variable: &'static str,
    /// Its usual commands, and its place on macOS.
    programs: &'static [&'static str],
    /// Its places on Windows, inside one of [`WINDOWS_FOLDERS`].
    windows: &'static [&'static str],
    debian_package: &'static str,
}

/// The variables that name the folders in which Windows installs programs.
const WINDOWS_FOLDERS: [&str; 3] = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"];

pub(crate) const CHROMIUM: Browser = Browser {
    variable: "CHROMIUM",
    programs: &[
        "chromium",
        "google-chrome",
        "chromium-browser",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    windows: &[
        "Google/Chrome/Application/chrome.exe",
        "Microsoft/Edge/Application/msedge.exe",
    ],
    debian_package: "chromium",
};

pub(crate) const FIREFOX: Browser = Browser {
    variable: "FIREFOX",
    programs: &[
        "firefox-esr",
        "firefox",
        "/Applications/Firefox.app/Contents/MacOS/firefox",
    ],
    windows: &["Mozilla Firefox/firefox.exe"],
    debian_package: "firefox-esr",
};

/// Safari's engine and the screen that it draws on. Both are for Linux only.
pub(crate) const WEBKIT: [Browser; 2] = [
    Browser {
        variable: "WEBKIT_DRIVER",
        programs: &["WebKitWebDriver"],
        windows: &[],
        debian_package: "webkit2gtk-driver",
    },
    Browser {
        variable: "XVFB",
        programs: &["Xvfb"],
        windows: &[],
        debian_package: "xvfb",
    },
];

impl Browser {
    /// Finds or installs the program, and names it to later commands.
    pub(crate) fn provide(&self, shell: &mut Shell) -> Result<()> {
        if env::var_os(self.variable).is_some() {
            return Ok(());
        }
        let advice = || {
            let (package, variable) = (self.debian_package, self.variable);
            format!("install {package}, or set {variable} to its program")
        };
        if self.find(shell).is_none() {
            debian_packages(shell, self.debian_package).with_context(advice)?;
        }
        shell.export(self.variable, self.find(shell).with_context(advice)?);
        Ok(())
    }

    fn find(&self, shell: &Shell) -> Option<PathBuf> {
        let folders = WINDOWS_FOLDERS.into_iter().filter_map(env::var_os);
        let mut on_windows = folders.flat_map(|folder| {
            (self.windows.iter()).map(move |place| Path::new(&folder).join(place))
        });
        (self.programs.iter().find_map(|program| shell.find(program)))
            .or_else(|| on_windows.find(|file| file.is_file()))
    }
}
