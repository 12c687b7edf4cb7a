use std::net::UdpSocket;

use rosc::{OscMessage, OscPacket, OscType};

use super::*;

fn free_socket() -> UdpSocket {
    UdpSocket::bind("127.0.0.1:0").unwrap()
}

fn start() -> (Watched, UdpSocket) {
    let watched = Watched::connect("osc://:0");
    let sender = sender_to(&watched);
    (watched, sender)
}

fn sender_to(watched: &Watched) -> UdpSocket {
    let listening = eventually(|| match watched.status().state {
        State::Listening(socket) => Some(socket),
        _ => None,
    });
    assert!(listening.ip().is_loopback());
    let sender = free_socket();
    sender.connect(listening).unwrap();
    sender
}

fn encode(address: &str, args: Vec<OscType>) -> Vec<u8> {
    rosc::encoder::encode(&OscPacket::Message(OscMessage { addr: address.to_owned(), args })).unwrap()
}

fn eye(name: &str, numbers: &[f32]) -> Vec<u8> {
    encode(&format!("/tracking/eye/{name}"), numbers.iter().copied().map(OscType::Float).collect())
}

fn bundle(packets: &[Vec<u8>]) -> Vec<u8> {
    let sized = packets.iter().flat_map(|packet| [&(packet.len() as u32).to_be_bytes(), &packet[..]].concat());
    b"#bundle\0\0\0\0\0\0\0\0\x01".iter().copied().chain(sized).collect()
}

#[test]
fn every_form_of_direction_meets_the_image_in_the_right_place() {
    let (watched, sender) = start();
    for (packet, x, y) in [
        (eye("CenterPitchYaw", &[45.0, 0.0]), 0.5, 1.0),
        (eye("CenterPitchYaw", &[-45.0, 45.0]), 1.0, 0.5 - 0.5f32.sqrt()),
        (eye("CenterPitchYawDist", &[0.0, -45.0, 2.0]), 0.0, 0.5),
        (eye("CenterVec", &[0.2, 0.4, 1.0]), 0.6, 0.3),
        (eye("CenterVecFull", &[-2.0, -1.0, 5.0]), 0.3, 0.6),
        (encode("/tracking/eye/CenterPitchYaw", vec![OscType::Int(0), OscType::Double(45.0)]), 1.0, 0.5),
    ] {
        sender.send(&packet).unwrap();
        watched.expect_gaze(x, y);
    }
    sender.send(&eye("CenterVec", &[0.0, 0.0, -1.0])).unwrap();
    watched.expect_no_gaze();
}

#[test]
fn each_eye_keeps_its_own_gaze_and_one_is_enough() {
    let (watched, sender) = start();
    for both in [eye("LeftRightPitchYaw", &[0.0, 45.0, 0.0, -45.0]), eye("LeftRightVec", &[9., 0., 9., -1., 0., 1.])] {
        sender.send(&both).unwrap();
        watched.expect_gaze(0.5, 0.5);
        assert!(is_near(watched.reading().left, 1.0, 0.5) && is_near(watched.reading().right, 0.0, 0.5));
        sender.send(&eye("LeftRightVec", &[0.0, 0.0, 0.0, 0.2, 0.4, 1.0])).unwrap();
        watched.expect_gaze(0.6, 0.3);
        assert_eq!(watched.reading().left, None);
    }
}

#[test]
fn shut_eyes_have_no_gaze_and_a_bundles_last_look_wins() {
    let (watched, sender) = start();
    let (ahead, aside) = (eye("CenterPitchYaw", &[0.0, 0.0]), eye("CenterPitchYaw", &[0.0, 45.0]));
    sender.send(&bundle(&[aside.clone(), bundle(std::slice::from_ref(&ahead))])).unwrap();
    watched.expect_gaze(0.5, 0.5);
    sender.send(&eye("EyesClosedAmount", &[1.0])).unwrap();
    watched.expect_no_gaze();
    sender.send(&ahead).unwrap();
    eventually(|| (watched.status().rate_hz == 3.0).then_some(()));
    assert_eq!(watched.reading(), GazeReading::default());
    sender.send(&bundle(&[aside, eye("EyesClosedAmount", &[0.25])])).unwrap();
    watched.expect_gaze(1.0, 0.5);
}

#[test]
fn unrelated_malformed_and_oversized_packets_change_nothing() {
    let (watched, sender) = start();
    let aside = eye("CenterPitchYaw", &[0.0, 45.0]);
    let unrelated = encode("/avatar/parameters/Smile", vec![OscType::Bool(true)]);
    let deepest = (0..400).fold(unrelated, |inner, _| bundle(&[inner]));
    let bad = [
        b"not OSC".to_vec(),
        aside[..aside.len() - 2].to_vec(),
        bundle(&[aside.clone(), aside.clone()])[..70].to_vec(),
        eye("CenterVec", &[0.0, 1.0]),
        eye("CenterPitchYaw", &[f32::NAN, 0.0]),
        encode("/tracking/eye/CenterPitchYaw", vec![OscType::Nil, OscType::Nil]),
        bundle(&vec![aside.clone(); 200]),
    ];
    for packet in [eye("CenterPitchYaw", &[0.0, 0.0]), deepest].iter().chain(&bad) {
        sender.send(packet).unwrap();
    }
    watched.expect_ignored(bad.len());
    assert!(is_near(watched.reading().combined, 0.5, 0.5));
    sender.send(&aside).unwrap();
    watched.expect_gaze(1.0, 0.5);
    assert_eq!(watched.status().ignored, bad.len() as u64);
}

#[test]
fn a_port_in_use_is_taken_once_free_and_given_back_on_drop() {
    let holder = free_socket();
    let socket = holder.local_addr().unwrap();
    let watched = Watched::connect(&format!("osc://{socket}"));
    watched.expect_retry(&format!("cannot listen on {socket}"));
    drop(holder);
    sender_to(&watched).send(&eye("CenterVec", &[0.0, 0.0, 1.0])).unwrap();
    watched.expect_gaze(0.5, 0.5);
    drop(watched);
    eventually(|| UdpSocket::bind(socket).ok());
}
