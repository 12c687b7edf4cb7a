use std::io::Write;

use serde_json::{Value, json};

use super::*;

const TOPIC: &str = "surfaces.Surface 1";

/// Pupil Capture's two ports.
struct Capture {
    remote: Server,
    publisher: Server,
}

impl Capture {
    fn start() -> Self {
        Self { remote: Server::start(), publisher: Server::start() }
    }

    fn watch(&self) -> Watched {
        Watched::connect(&format!("pupil://:{}/Surface%201", self.remote.port()))
    }

    fn answer(&self, reply: &str) {
        let mut stream = shake_hands(&self.remote, "REP", "REQ");
        expect_bytes(&mut stream, b"\x01\0\0\x08SUB_PORT");
        stream.write_all(&[&[1, 0, 0, reply.len() as u8], reply.as_bytes()].concat()).unwrap();
    }

    fn accept_subscriber(&self) -> TcpStream {
        self.answer(&self.publisher.port().to_string());
        let mut stream = shake_hands(&self.publisher, "PUB", "SUB");
        expect_bytes(&mut stream, format!("\0\x13\x01{TOPIC}").as_bytes());
        stream
    }
}

fn shake_hands(server: &Server, own_type: &str, client_type: &str) -> TcpStream {
    let greeting = |minor_version| [&[0xff][..], &[0; 8], &[0x7f, 3, minor_version], b"NULL", &[0; 48]].concat();
    let ready = |socket_type| format!("\x04\x19\x05READY\x0bSocket-Type\0\0\0\x03{socket_type}").into_bytes();
    let mut stream = server.accept();
    stream.write_all(&[greeting(1), ready(own_type)].concat()).unwrap();
    expect_bytes(&mut stream, &[greeting(0), ready(client_type)].concat());
    stream
}

fn message(topic: &str, payload: &[u8]) -> Vec<u8> {
    [&[1, topic.len() as u8], topic.as_bytes(), &[2], &(payload.len() as u64).to_be_bytes(), payload].concat()
}

fn payload(batch: &[Value]) -> Vec<u8> {
    rmp_serde::to_vec(&json!({"img_to_surf_trans": [[1.0, 0.0], [0.0, 1.0]], "gaze_on_surfaces": batch})).unwrap()
}

fn gaze(x: f64, y: f64, confidence: f64, timestamp: f64) -> Value {
    let on_surf = (0.0..=1.0).contains(&x);
    json!({"norm_pos": [x, y], "confidence": confidence, "on_surf": on_surf, "timestamp": timestamp})
}

fn look_at(x: f64, y: f64) -> Vec<u8> {
    message(TOPIC, &payload(&[gaze(x, y, 0.6, 0.0)]))
}

#[test]
fn the_newest_valid_gaze_of_a_batch_is_measured_from_the_top() {
    let capture = Capture::start();
    let (watched, mut stream) = (capture.watch(), capture.accept_subscriber());
    let batch =
        [gaze(0.1, 0.1, 1.0, 1.0), gaze(0.2, 0.9, 0.9, 3.0), gaze(0.3, 0.3, 1.0, 2.0), gaze(0.4, 0.4, 0.1, 4.0)];
    stream.write_all(&message(TOPIC, &payload(&batch))).unwrap();
    watched.expect_gaze(0.2, 0.1);
    assert_eq!((watched.status().state, watched.status().rate_hz), (State::Receiving, 4.0));

    for invalid in [gaze(0.5, 0.5, 0.59, 5.0), gaze(1.5, 0.5, 1.0, 6.0)] {
        stream.write_all(&message(TOPIC, &payload(&[invalid]))).unwrap();
        watched.expect_no_gaze();
        stream.write_all(&look_at(0.7, 0.2)).unwrap();
        watched.expect_gaze(0.7, 0.8);
    }
}

#[test]
fn a_message_split_anywhere_is_joined() {
    let capture = Capture::start();
    let (watched, mut stream) = (capture.watch(), capture.accept_subscriber());
    let second = look_at(0.3, 0.5);
    for cut in 1..second.len() {
        stream.write_all(&[&look_at(0.1, 0.5), &second[..cut]].concat()).unwrap();
        watched.expect_gaze(0.1, 0.5);
        stream.write_all(&second[cut..]).unwrap();
        watched.expect_gaze(0.3, 0.5);
    }
}

#[test]
fn other_surfaces_and_malformed_or_oversized_messages_change_nothing() {
    let capture = Capture::start();
    let (watched, mut stream) = (capture.watch(), capture.accept_subscriber());
    let elsewhere = payload(&[gaze(0.9, 0.9, 1.0, 9.0)]);
    let harmless =
        [message("surfaces.Surface 10", &elsewhere), message(TOPIC, &payload(&[])), b"\x04\x02\x01X".to_vec()];
    let bad = [
        message(TOPIC, &elsewhere[..30]),
        message(TOPIC, &payload(&[json!({"norm_pos": "centre"})])),
        message(TOPIC, &[&b"\x81\xa1x"[..], &[0x91; 100_000]].concat()),
        message(TOPIC, b"\x81\xb0gaze_on_surfaces\xdd\xff\xff\xff\xff"),
        message(TOPIC, &[elsewhere.clone(), vec![0; 2 << 20]].concat()),
        [[1, 0].repeat(1000), look_at(0.9, 0.9)].concat(),
        vec![0, 0],
    ];
    stream.write_all(&[look_at(0.1, 0.5), harmless.concat(), bad.concat()].concat()).unwrap();
    watched.expect_ignored(bad.len());
    assert!(is_near(watched.reading().combined, 0.1, 0.5));
    stream.write_all(&look_at(0.3, 0.5)).unwrap();
    watched.expect_gaze(0.3, 0.5);
    assert_eq!(watched.status().ignored, bad.len() as u64);
}

#[test]
fn a_broken_exchange_is_explained_and_begun_again() {
    let capture = Capture::start();
    let watched = capture.watch();
    let mut stranger = capture.remote.accept();
    stranger.write_all(b"HTTP/1.1 400 Bad Request\r\n").unwrap();
    watched.expect_retry("does not speak ZeroMQ");
    capture.answer("Unknown command.");
    watched.expect_retry("not a port");
    drop(capture.accept_subscriber());
    watched.expect_retry("closed the connection");
    let mut stream = capture.accept_subscriber();
    stream.write_all(&[&[2][..], &[0xff; 8]].concat()).unwrap();
    watched.expect_retry("claims to hold");
    stream = capture.accept_subscriber();
    stream.write_all(&look_at(0.3, 0.5)).unwrap();
    watched.expect_gaze(0.3, 0.5);
}

#[test]
fn a_surface_out_of_view_is_waited_for() {
    let capture = Capture::start();
    let (watched, _silent) = (capture.watch(), capture.accept_subscriber());
    let _asking_again = capture.remote.accept();
    assert_eq!(watched.status().state.to_string(), "connected, waiting for gaze on the surface `Surface 1`");
}
