//! `convert (FOLDER | FILE)...`: the time of converting over that of parsing the same input, for
//! each set of metafiles, and then the memory of converting files of growing size.

use std::{
    env,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    process::Command,
};

use benches::{Result, fastest, metafiles, peak_megabytes};
use testkit::Cgm;
use webcgm::{Budget, ConvertOptions, Encoding, Metafile};

const RUNS: u32 = 9;
const ENCODINGS: [Encoding; 2] = [Encoding::Binary, Encoding::Text];
/// Makes this program convert one file to binary, or with a further argument to text, and print the
/// most memory that it has had.
const PEAK_FLAG: &str = "--peak";

fn main() -> Result {
    let arguments: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    if let [flag, file, more @ ..] = &arguments[..]
        && flag.as_os_str() == PEAK_FLAG
    {
        stream(file, ENCODINGS[more.len().min(1)], io::sink())?;
        print!("{:.1}", peak_megabytes()?);
        return Ok(());
    }
    let directions = "Binary to binary | Binary to text | Text to binary | Text to text |";
    println!(
        "| Set | Parsing binary, ms | Parsing text, ms | {directions}\n|---|{}",
        "--:|".repeat(6)
    );
    arguments.iter().try_for_each(|set| time(set))?;
    println!("\n| Binary, MB | Text, MB | {directions}\n|{}", "--:|".repeat(6));
    [8, 32, 128].into_iter().try_for_each(weigh)
}

fn converted(bytes: &[u8], encoding: Encoding) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    webcgm::convert(bytes, &ConvertOptions::new().encoding(encoding), &mut out)?;
    Ok(out)
}

fn time(set: &Path) -> Result {
    let files = metafiles(set)?.iter().map(fs::read).collect::<io::Result<Vec<_>>>()?;
    let (mut parsing, mut ratios) = (String::new(), String::new());
    for from in ENCODINGS {
        let inputs = files.iter().map(|it| converted(it, from)).collect::<Result<Vec<_>>>()?;
        let of_all = |work: &dyn Fn(&[u8]) -> webcgm::Result<()>| {
            fastest(RUNS, || Ok(inputs.iter().try_for_each(|input| work(input))?)).map(|it| it.0)
        };
        let parse = of_all(&|input| Metafile::parse(input).map(drop))?;
        parsing += &format!(" {parse:.1} |");
        for to in ENCODINGS {
            let options = ConvertOptions::new().encoding(to);
            let time = of_all(&|input| webcgm::convert(input, &options, io::sink()).map(drop))?;
            ratios += &format!(" {:.2} |", time / parse);
        }
    }
    println!("| {} |{parsing}{ratios}", set.file_name().unwrap_or_default().display());
    Ok(())
}

fn stream(file: &Path, encoding: Encoding, out: impl Write) -> Result {
    let options = ConvertOptions::new().encoding(encoding);
    Ok(webcgm::convert_stream(File::open(file)?, &options, &Budget::default(), out).map(drop)?)
}

/// Prints the peak memory of a process that converts so many `megabytes` of short lines.
fn weigh(megabytes: usize) -> Result {
    const ENDINGS: usize = 4;
    let folder = tempfile::tempdir()?;
    let (binary, text) = (folder.path().join("binary"), folder.path().join("text"));
    let empty = Cgm::bare().finish();
    let line = Cgm::bare().polyline(&[(100, 200), (3000, 4000), (5000, 60), (7, 8000)]).finish();
    let (head, endings) = empty.split_at(empty.len() - ENDINGS);
    let line = &line[head.len()..line.len() - ENDINGS];
    let mut file = BufWriter::new(File::create(&binary)?);
    let lines = std::iter::repeat_n(line, megabytes * 1_000_000 / line.len());
    [head].into_iter().chain(lines).chain([endings]).try_for_each(|it| file.write_all(it))?;
    file.flush()?;
    stream(&binary, Encoding::Text, File::create(&text)?)?;
    print!("| {megabytes} | {} |", fs::metadata(&text)?.len() / 1_000_000);
    for (input, more) in
        [(&binary, None), (&binary, Some("text")), (&text, None), (&text, Some("text"))]
    {
        let child =
            Command::new(env::current_exe()?).arg(PEAK_FLAG).arg(input).args(more).output()?;
        print!(" {} |", String::from_utf8(child.stdout)?.parse::<f64>()?);
    }
    println!();
    Ok(())
}
