use std::io::Write;

use super::*;

fn start(server: &Server) -> (Watched, TcpStream) {
    (Watched::connect(&format!("gazepoint://:{}", server.port())), accept(server))
}

fn accept(server: &Server) -> TcpStream {
    let mut stream = server.accept();
    for switch in ["POG_BEST", "DATA"] {
        expect_bytes(&mut stream, format!("<SET ID=\"ENABLE_SEND_{switch}\" STATE=\"1\" />\r\n").as_bytes());
        write!(stream, "<ACK ID=\"ENABLE_SEND_{switch}\" STATE=\"1\" />\r\n").unwrap();
    }
    stream
}

fn record(x: f32, y: f32, valid: u8) -> Vec<u8> {
    format!("<REC FPOGX=\"0.9\" BPOGX=\"{x:.5}\" BPOGY=\"{y:.5}\" BPOGV=\"{valid}\" />\r\n").into_bytes()
}

#[test]
fn the_newest_record_wins_and_an_invalid_one_is_no_gaze() {
    let server = Server::start();
    let (watched, mut stream) = start(&server);
    let burst: Vec<u8> = (1..=500).flat_map(|step| record(step as f32 / 2000.0, 0.75, 1)).collect();
    stream.write_all(&burst).unwrap();
    eventually(|| (watched.status().rate_hz == 500.0).then_some(()));
    assert_eq!(watched.reading(), Gaze::new(0.25, 0.75).into());
    assert_eq!((watched.status().state, watched.status().ignored), (State::Receiving, 0));

    stream.write_all(&record(0.0, 0.0, 0)).unwrap();
    watched.expect_no_gaze();
    stream.write_all(b"<REC BPOGV=\"1\"BPOGX=\"-0.1\"BPOGY=\"1.2\"/>\n").unwrap();
    watched.expect_gaze(-0.1, 1.2);
}

#[test]
fn the_frame_loop_sees_the_gaze_until_it_goes_stale() {
    let server = Server::start();
    let (Watched { tracker, .. }, mut stream) = start(&server);
    eventually(|| {
        stream.write_all(&record(0.2, 0.4, 1)).unwrap();
        let is_seen = is_near(tracker.reading(&viewport()).combined, 0.2, 0.4);
        (is_seen && tracker.status().state == State::Receiving).then_some(())
    });
    eventually(|| tracker.reading(&viewport()).combined.is_none().then_some(()));
}

#[test]
fn a_record_split_between_reads_is_joined() {
    let server = Server::start();
    let (watched, mut stream) = start(&server);
    let second = record(0.3, 0.4, 1);
    stream.write_all(&[&record(0.1, 0.2, 1), &second[..28]].concat()).unwrap();
    watched.expect_gaze(0.1, 0.2);
    stream.write_all(&second[28..]).unwrap();
    watched.expect_gaze(0.3, 0.4);
}

#[test]
fn malformed_and_oversized_lines_are_counted_and_change_nothing() {
    let server = Server::start();
    let (watched, mut stream) = start(&server);
    let bad = [
        b"\xff\xfe not XML\r\n".to_vec(),
        b"<REC BPOGV=\"1\" BPOGX=\"0.5\" BPOGY=\"0.\r\n".to_vec(),
        b"<REC BPOGV=\"1\" BPOGX=\"0.5\" />\r\n".to_vec(),
        b"<REC BPOGV=\"1\" BPOGX=\"0,5\" BPOGY=\"0,5\" />\r\n".to_vec(),
        record(f32::NAN, 0.5, 1),
        [vec![b' '; 1 << 20], record(0.9, 0.9, 1)].concat(),
    ];
    stream.write_all(&[record(0.1, 0.2, 1), bad.concat()].concat()).unwrap();
    watched.expect_ignored(bad.len());
    assert!(is_near(watched.reading().combined, 0.1, 0.2));
    stream.write_all(&record(0.3, 0.4, 1)).unwrap();
    watched.expect_gaze(0.3, 0.4);
    assert_eq!(watched.status().rate_hz, 2.0);
}

#[test]
fn a_dropped_or_silent_connection_is_made_again() {
    let server = Server::start();
    let (watched, mut dropped) = start(&server);
    dropped.write_all(b"<REC BPOGX=\"0.").unwrap();
    drop(dropped);
    watched.expect_retry("closed the connection");
    let _silent = accept(&server);
    let mut stream = accept(&server);
    stream.write_all(&record(0.3, 0.4, 1)).unwrap();
    watched.expect_gaze(0.3, 0.4);
}

#[test]
fn dropping_the_tracker_ends_its_thread_and_its_connection() {
    let server = Server::start();
    let (watched, mut stream) = start(&server);
    stream.write_all(&record(0.1, 0.2, 1)).unwrap();
    watched.expect_gaze(0.1, 0.2);
    let feed = std::sync::Arc::downgrade(&watched.tracker.feed);
    drop(watched);
    assert_eq!(stream.read(&mut [0]).unwrap(), 0);
    eventually(|| (feed.strong_count() == 0).then_some(()));
}
