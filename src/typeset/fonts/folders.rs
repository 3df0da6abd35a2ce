//! Finding font files. The font database can do that too, but it believes the number of faces that
//! a damaged collection claims, and tries billions of them.

use std::{
    env,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use super::collection::has_credible_count;

/// The font files in and below `folder`, in order of name. A link is followed.
pub(super) fn font_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().flatten();
    let files = entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path());
    files.filter(|path| is_font(path))
}

fn is_font(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut header = [0; 12];
    ["ttf", "ttc", "otf", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        && File::open(path).and_then(|mut file| file.read_exact(&mut header)).is_ok()
        && has_credible_count(&header)
}

/// The folders in which the system keeps its fonts. Some may not exist.
pub(super) fn system_folders() -> Vec<PathBuf> {
    let below = |variable: &str, path: &str| Some(Path::new(&env::var_os(variable)?).join(path));
    let fixed = |paths: &[&str]| paths.iter().map(PathBuf::from).collect::<Vec<_>>();
    if cfg!(windows) {
        let shared = below("SYSTEMROOT", "Fonts").unwrap_or(r"C:\Windows\Fonts".into());
        let own = ["Local", "Roaming"]
            .map(|kind| below("USERPROFILE", &format!(r"AppData\{kind}\Microsoft\Windows\Fonts")));
        [shared].into_iter().chain(own.into_iter().flatten()).collect()
    } else if cfg!(target_vendor = "apple") {
        let assets =
            Path::new("/System/Library/AssetsV2").read_dir().into_iter().flatten().flatten();
        let is_fonts = |name: &[u8]| name.starts_with(b"com_apple_MobileAsset_Font");
        let assets = assets.filter(|entry| is_fonts(entry.file_name().as_encoded_bytes()));
        let shared = fixed(&["/Library/Fonts", "/System/Library/Fonts", "/Network/Library/Fonts"]);
        let others = assets.map(|entry| entry.path()).chain(below("HOME", "Library/Fonts"));
        shared.into_iter().chain(others).collect()
    } else {
        Some(configured_folders()).filter(|folders| !folders.is_empty()).unwrap_or_else(|| {
            let own = [".fonts", ".local/share/fonts"].into_iter().flat_map(|it| below("HOME", it));
            fixed(&["/usr/share/fonts", "/usr/local/share/fonts"]).into_iter().chain(own).collect()
        })
    }
}

/// The folders that fontconfig's files name.
fn configured_folders() -> Vec<PathBuf> {
    let home = env::var_os("HOME").map(PathBuf::from);
    let own = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from);
    let own = own.or_else(|| Some(home.as_ref()?.join(".config")));
    let files: Vec<PathBuf> = match env::var_os("FONTCONFIG_FILE") {
        Some(file) => vec![file.into()],
        None => (own.map(|own| own.join("fontconfig/fonts.conf")).into_iter())
            .chain(["/etc/fonts/local.conf", "/etc/fonts/fonts.conf"].map(PathBuf::from))
            .collect(),
    };
    let mut configuration = fontconfig_parser::FontConfig::default();
    for file in files {
        // Most systems lack some of these.
        let _ = configuration.merge_config(&file);
    }
    let resolve = |path: PathBuf| match path.strip_prefix("~") {
        Ok(rest) => Some(home.as_ref()?.join(rest)),
        Err(_) => Some(path),
    };
    configuration.dirs.into_iter().filter_map(|folder| resolve(folder.path)).collect()
}
