//! Tells Jupyter how to start the kernel.

use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::json;

use super::NAME;
use crate::shell::{reason, replace};

/// Returns the directory of the specification. The kernel will be started with `options`.
pub(crate) fn install_kernel(prefix: Option<&Path>, options: &[String]) -> Result<PathBuf, String> {
    let data = prefix
        .map(|prefix| prefix.join("share/jupyter"))
        .or_else(user_data)
        .ok_or("there is no home directory; name a place with `--prefix`")?;
    let program = env::current_exe().ok();
    let program = program.as_deref().and_then(Path::to_str);
    let mut command = vec![program.ok_or("cannot tell where this program is")?];
    command.extend(options.iter().map(String::as_str));
    command.extend(["kernel", "run", "{connection_file}"]);
    let specification = json!({
        "argv": command,
        "display_name": NAME,
        "language": NAME,
        "interrupt_mode": "message",
    });
    let directory = data.join("kernels").join(NAME);
    fs::create_dir_all(&directory)
        .and_then(|()| {
            replace(
                &directory.join("kernel.json"),
                &format!("{specification:#}\n"),
            )
        })
        .map_err(|error| {
            format!(
                "cannot write in `{}`: {}",
                directory.display(),
                reason(&error)
            )
        })?;
    Ok(directory)
}

/// What `jupyter --data-dir` prints.
fn user_data() -> Option<PathBuf> {
    let named = |name| {
        Some(PathBuf::from(
            env::var_os(name).filter(|path| !path.is_empty())?,
        ))
    };
    named("JUPYTER_DATA_DIR").or_else(|| {
        Some(match env::consts::OS {
            "macos" => env::home_dir()?.join("Library/Jupyter"),
            "windows" => named("APPDATA")?.join("jupyter"),
            _ => named("XDG_DATA_HOME")
                .or_else(|| Some(env::home_dir()?.join(".local/share")))?
                .join("jupyter"),
        })
    })
}
