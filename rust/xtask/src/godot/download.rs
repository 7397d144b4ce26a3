//! Installs an official Godot release. It uses curl, which Windows, macOS and most Linux systems
//! have, and which knows the user's proxy and certificates.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha512};

use crate::process;

const VERSION: &str = "4.6.3-stable";
const CHECKSUMS: &str = "SHA512-SUMS.txt";

pub struct Release {
    url: String,
    archive: String,
    /// Its path inside the archive.
    program: String,
}

impl Release {
    pub fn official(os: &str, arch: &str) -> Result<Self> {
        let name = |platform: &str| format!("Godot_v{VERSION}_{platform}");
        let (archive, program) = match (os, arch) {
            ("linux", "x86_64") => (name("linux.x86_64.zip"), name("linux.x86_64")),
            ("linux", "aarch64") => (name("linux.arm64.zip"), name("linux.arm64")),
            ("windows", "x86_64") => (name("win64.exe.zip"), name("win64_console.exe")),
            ("windows", "aarch64") => {
                (name("windows_arm64.exe.zip"), name("windows_arm64_console.exe"))
            }
            ("macos", _) => (name("macos.universal.zip"), "Godot.app/Contents/MacOS/Godot".into()),
            _ => bail!("there is no official Godot for {os} on {arch}"),
        };
        Ok(Self {
            url: format!("https://github.com/godotengine/godot/releases/download/{VERSION}"),
            archive,
            program,
        })
    }
}

/// Gives the program's path, downloading it into `cache` unless it is there.
pub fn install(release: &Release, cache: &Path) -> Result<PathBuf> {
    let folder = cache.join(release.archive.trim_end_matches(".zip"));
    if folder.exists() {
        return Ok(folder.join(&release.program));
    }
    fs::create_dir_all(cache)?;
    // Only a checked and complete copy gets the folder's real name.
    let staging = tempfile::tempdir_in(cache)?;
    let fetch = |name: &str| -> Result<PathBuf> {
        let (url, file) = (format!("{}/{name}", release.url), staging.path().join(name));
        eprintln!("Downloading {url}");
        process::run(
            Command::new("curl")
                .args(["--fail", "--location", "--progress-bar", "--output"])
                .arg(&file)
                .arg(url),
        )?;
        Ok(file)
    };
    let checksums = fs::read_to_string(fetch(CHECKSUMS)?)?;
    let line =
        checksums.lines().find(|line| line.split_whitespace().nth(1) == Some(&release.archive));
    let expected = line
        .and_then(|line| line.split_whitespace().next())
        .with_context(|| format!("{CHECKSUMS} does not list {}", release.archive))?;
    let archive = fetch(&release.archive)?;
    ensure!(
        checksum(&fs::read(&archive)?) == expected.to_lowercase(),
        "{} does not match its checksum, and was deleted; try again",
        release.archive
    );

    let unpacked = staging.path().join("unpacked");
    zip::ZipArchive::new(File::open(archive)?)?.extract(&unpacked)?;
    ensure!(
        unpacked.join(&release.program).is_file(),
        "{} does not hold {}",
        release.archive,
        release.program
    );
    fs::rename(unpacked, &folder)?;
    Ok(folder.join(&release.program))
}

fn checksum(bytes: &[u8]) -> String {
    format!("{:x}", Sha512::digest(bytes))
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Cursor, Write};
    use std::net::TcpListener;

    use super::*;

    fn archive() -> Vec<u8> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        writer
            .start_file("godot", zip::write::SimpleFileOptions::default().unix_permissions(0o755))
            .unwrap();
        writer.write_all(b"the engine").unwrap();
        writer.finish().unwrap().into_inner()
    }

    /// A release on a loopback server that answers one request for each of `bodies`, and then stops.
    fn serve(bodies: Vec<Vec<u8>>) -> Release {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for body in bodies {
                let mut stream = listener.accept().unwrap().0;
                BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
                write!(
                    stream,
                    "HTTP/1.1 200 OK\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
                    body.len()
                )
                .unwrap();
                stream.write_all(&body).unwrap();
            }
        });
        Release { url, archive: "godot.zip".into(), program: "godot".into() }
    }

    fn checksums(archive: &[u8]) -> Vec<u8> {
        format!("{}  other_godot.zip\n{}  godot.zip\n", checksum(b"other"), checksum(archive))
            .into()
    }

    #[test]
    fn good_release_is_unpacked_once() {
        let (cache, archive) = (tempfile::tempdir().unwrap(), archive());
        let release = serve(vec![checksums(&archive), archive]);
        let program = install(&release, cache.path()).unwrap();
        assert_eq!(fs::read(&program).unwrap(), b"the engine");
        #[cfg(unix)]
        assert_ne!(std::os::unix::fs::MetadataExt::mode(&program.metadata().unwrap()) & 0o100, 0);
        assert_eq!(install(&release, cache.path()).unwrap(), program);
    }

    #[test]
    fn release_that_cannot_be_verified_leaves_nothing_behind() {
        let cache = tempfile::tempdir().unwrap();
        let tampered = serve(vec![checksums(b"what was published"), archive()]);
        assert!(
            install(&tampered, cache.path())
                .unwrap_err()
                .to_string()
                .contains("does not match its checksum")
        );
        let unlisted = serve(vec![Vec::new()]);
        assert!(
            install(&unlisted, cache.path())
                .unwrap_err()
                .to_string()
                .contains("does not list godot.zip")
        );
        assert_eq!(fs::read_dir(cache.path()).unwrap().count(), 0);
    }
}
