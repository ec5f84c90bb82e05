//! A scratch crate.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

pub struct Project(PathBuf);

pub struct Build {
    pub seconds: f64,
    pub succeeded: bool,
    /// The peak of the largest process, as a phrase; empty without GNU time.
    pub memory: String,
}

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches/ is in the repository")
}

/// The line that depends on `sdt-runtime` by its path.
pub fn runtime() -> String {
    format!("sdt-runtime = {{ path = {:?} }}", root().join("sdt-runtime"))
}

/// The same for the examples that declare a syntax tree.
pub fn runtime_with_trees() -> String {
    format!("sdt-runtime = {{ path = {:?}, features = ['rowan'] }}", root().join("sdt-runtime"))
}

impl Project {
    pub fn with_sdt(name: &str) -> Self {
        Self::new(name, &runtime())
    }

    pub fn new(name: &str, dependencies: &str) -> Self {
        let project = Self(std::env::current_exe().expect("the benchmark has a path").with_file_name(name));
        std::fs::create_dir_all(project.0.join("src")).expect("the target folder is writable");
        project.write(
            "Cargo.toml",
            &format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}\n"),
        );
        project
    }

    pub fn write(&self, path: &str, text: &str) {
        std::fs::write(self.0.join(path), text).expect("the target folder is writable");
    }

    fn output(&self, command: &mut Command) -> Output {
        command.current_dir(&self.0).env_remove("CARGO_TARGET_DIR").output().expect("the command starts")
    }

    /// `arguments` has spaces between them.
    pub fn cargo(&self, arguments: &str) -> Build {
        let has_time = std::path::Path::new("/usr/bin/time").exists();
        let words = ["/usr/bin/time", "-f", "%M", "cargo", "--quiet"];
        let words = &words[if has_time { 0 } else { 3 }..];
        let start = Instant::now();
        let output = self.output(Command::new(words[0]).args(&words[1..]).args(arguments.split(' ')));
        let seconds = start.elapsed().as_secs_f64();
        let kilobytes =
            String::from_utf8_lossy(&output.stderr).lines().last().and_then(|line| line.parse::<f64>().ok());
        Build {
            seconds,
            succeeded: output.status.success(),
            memory: kilobytes.map(|peak| format!(" and {:.2} GB", peak / 1e6)).unwrap_or_default(),
        }
    }

    pub fn cold_build(&self) -> f64 {
        assert!(self.cargo("fetch").succeeded && self.cargo("clean").succeeded);
        let build = self.cargo("build");
        assert!(build.succeeded);
        build.seconds
    }

    pub fn forget_earlier_builds(&self) {
        // It is not there before the first build.
        let _ = std::fs::remove_dir_all(self.0.join("target/debug/incremental"));
    }

    /// The seconds that rustc spends on expanding macros. Only an unstable flag reports them.
    pub fn expansion(&self) -> f64 {
        // A folder of its own, because the variable makes Cargo rebuild the dependencies.
        let arguments = ["rustc", "--quiet", "--target-dir", "timed", "--profile", "check", "--", "-Ztime-passes"];
        let output = self.output(Command::new("cargo").args(arguments).env("RUSTC_BOOTSTRAP", self.name()));
        let report = String::from_utf8_lossy(&output.stderr);
        let line = report
            .lines()
            .find(|line| line.ends_with("macro_expand_crate"))
            .unwrap_or_else(|| panic!("no timing in: {report}"));
        line["time:".len()..]
            .split(';')
            .next()
            .and_then(|seconds| seconds.trim().parse().ok())
            .expect("a time comes first")
    }

    /// Builds the program in Cargo's default release profile, and gives its path.
    pub fn release(&self) -> PathBuf {
        let output = self.output(Command::new("cargo").args(["build", "--quiet", "--release"]));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        self.0.join("target/release").join(self.name())
    }

    fn name(&self) -> &OsStr {
        self.0.file_name().expect("the folder has the crate's name")
    }

    pub fn run(&self) -> String {
        let output = self.output(Command::new("cargo").args(["run", "--quiet"]));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}
