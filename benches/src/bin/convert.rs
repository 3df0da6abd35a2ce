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

const ROUNDS: u32 = 9;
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

/// Prints a row for converting as the command does, and one for an output that cannot be cleared.
fn time(set: &Path) -> Result {
    let files = metafiles(set)?.iter().map(fs::read).collect::<io::Result<Vec<_>>>()?;
    let (mut parsing, mut restartable, mut streamed) = <(String, String, String)>::default();
    for from in ENCODINGS {
        let inputs = files.iter().map(|it| converted(it, from)).collect::<Result<Vec<_>>>()?;
        let [parse, to_binary, to_text, stream_binary, stream_text] = fastest_of_each(
            &inputs,
            [
                &|input| Metafile::parse(input).map(drop),
                &|input| to_draft(input, Encoding::Binary),
                &|input| to_draft(input, Encoding::Text),
                &|input| to_stream(input, Encoding::Binary),
                &|input| to_stream(input, Encoding::Text),
            ],
        )?;
        parsing += &format!(" {parse:.1} |");
        restartable += &format!(" {:.2} | {:.2} |", to_binary / parse, to_text / parse);
        streamed += &format!(" {:.2} | {:.2} |", stream_binary / parse, stream_text / parse);
    }
    let name = set.file_name().unwrap_or_default().display();
    println!("| {name} |{parsing}{restartable}\n| {name}, to a stream |{parsing}{streamed}");
    Ok(())
}

type Work<'a> = &'a dyn Fn(&[u8]) -> webcgm::Result<()>;

/// The least milliseconds that each of `works` takes for all `inputs`. They take turns, so that a
/// busy spell of the machine meets them all.
fn fastest_of_each<const N: usize>(inputs: &[Vec<u8>], works: [Work<'_>; N]) -> Result<[f64; N]> {
    let mut least = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (least, work) in least.iter_mut().zip(works) {
            let (time, ()) = fastest(2, || Ok(inputs.iter().try_for_each(|input| work(input))?))?;
            *least = least.min(time);
        }
    }
    Ok(least)
}

fn to_draft(input: &[u8], encoding: Encoding) -> webcgm::Result<()> {
    let (options, budget) = (ConvertOptions::new().encoding(encoding), Budget::default());
    let (input, clear) = (io::Cursor::new(input), |_: &mut _| Ok(()));
    webcgm::convert_restartable(input, &options, &budget, io::sink(), clear).map(drop)
}

fn to_stream(input: &[u8], encoding: Encoding) -> webcgm::Result<()> {
    webcgm::convert(input, &ConvertOptions::new().encoding(encoding), io::sink()).map(drop)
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
