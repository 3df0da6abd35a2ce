//! `webcgm serve`, run as a process on a free port of the loopback interface.

mod caching;
mod confinement;
mod headers;
mod index;
mod memory;
mod pressure;
mod products;

use crate::fixture;
use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
};

use fixture::{Folder, HIDE_LEFT, Png, parts};

/// Serves `site`, which holds `a.cgm`, `sub/b.cgm` and `sub/hide.xcf`.
struct Server {
    folder: Folder,
    process: Child,
    address: String,
    log: Receiver<String>,
}

impl Server {
    fn start(options: &str) -> Self {
        Self::start_as(options, |command| command)
    }

    /// On Linux, the server is ended if its heap grows past this many mebibytes.
    fn start_capped(options: &str, mebibytes: u32) -> Self {
        Self::start_as(options, |plain| {
            if !cfg!(target_os = "linux") {
                return plain;
            }
            let mut command = Command::new("sh");
            command.args(["-c", &format!("ulimit -d {} && exec \"$@\"", mebibytes << 10), "sh"]);
            command.arg(plain.get_program()).args(plain.get_args());
            command.current_dir(plain.get_current_dir().unwrap()).env_remove("WebCGM_ACI_File");
            command
        })
    }

    fn start_as(options: &str, wrap: impl FnOnce(Command) -> Command) -> Self {
        let folder = Folder::new();
        folder.write("site/a.cgm", parts());
        folder.write("site/sub/b.cgm", parts());
        folder.write("site/sub/hide.xcf", HIDE_LEFT);
        let mut command =
            wrap(folder.command(&format!("serve site --listen 127.0.0.1:0 {options}")));
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let (sender, log) = mpsc::sync_channel::<String>(0);
        thread::spawn(move || lines.for_each(|line| drop(sender.send(line))));
        let greeting = log.recv().unwrap();
        let address = greeting.split_once("http://").unwrap().1.trim_end_matches('/').to_owned();
        Self { folder, process, address, log }
    }

    fn open(&self, request: &str, headers: &str, body: &[u8]) -> TcpStream {
        send(&self.address, request, headers, body)
    }

    fn get(&self, target: &str) -> Reply {
        Reply::read(self.open(&format!("GET {target}"), "", &[]))
    }

    fn post(&self, target: &str, body: &[u8]) -> Reply {
        Reply::of_post(&self.address, target, body)
    }

    /// Waits for the next line of the log that holds `words`.
    fn logged(&self, words: &str) -> String {
        self.log.iter().find(|line| line.contains(words)).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// Sends a request as it is written, where a client library would tidy its path.
fn send(host: &str, request: &str, headers: &str, body: &[u8]) -> TcpStream {
    let mut stream = TcpStream::connect(host).unwrap();
    let head = format!("{request} HTTP/1.1\r\nhost: {host}\r\nconnection: close\r\n{headers}\r\n");
    stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
    stream
}

struct Reply {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Reply {
    fn read(mut stream: TcpStream) -> Self {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes).unwrap();
        let body =
            bytes.split_off(bytes.windows(4).position(|end| end == b"\r\n\r\n").unwrap() + 4);
        let head = String::from_utf8(bytes).unwrap();
        Self { status: head[9..12].parse().unwrap(), head, body }
    }

    fn of_post(address: &str, target: &str, body: &[u8]) -> Self {
        let length = format!("content-length: {}\r\n", body.len());
        Self::read(send(address, &format!("POST {target}"), &length, body))
    }

    /// The body of a reply that came in chunks.
    fn unchunked(&self) -> Vec<u8> {
        let (mut rest, mut body) = (&self.body[..], Vec::new());
        while let Some(Ok(line)) = rest.lines().next() {
            let length = usize::from_str_radix(&line, 16).unwrap();
            body.extend(&rest[line.len() + 2..][..length]);
            rest = &rest[line.len() + 2 + length + 2..];
        }
        body
    }

    fn header(&self, name: &str) -> &str {
        let value = self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_default()
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    #[track_caller]
    fn is(&self, status: u16, words: &str) {
        let text = self.text();
        assert!(self.status == status && text.contains(words), "{}: {text}", self.status);
    }

    #[track_caller]
    fn png(&self) -> Png {
        assert_eq!(self.header("content-type"), "image/png", "{}", self.text());
        Png::decode(&self.body)
    }
}

#[test]
fn it_is_healthy_and_logs_each_request() {
    let server = Server::start("");
    server.get("/healthz").is(200, "ok");
    server.logged("127.0.0.1 GET /healthz 200 ");
    server.get("/lost.cgm?format=png");
    assert!(server.logged("GET /lost.cgm?format=png 404 ").contains("no such file"));
}

#[test]
fn a_missing_folder_or_a_busy_port_is_a_clear_failure() {
    let server = Server::start("");
    for (folder, words) in [("lost", "lost: "), ("site", "cannot listen on 127.0.0.1:")] {
        let arguments = format!("serve {folder} --listen {}", server.address);
        let output = server.folder.command(&arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(words));
    }
}
