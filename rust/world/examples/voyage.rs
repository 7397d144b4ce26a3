//! Generates a small planet, sends it through a world file, and lists a voyage between two ports.
//!
//! `cargo run --package portolan-world --example voyage`

use portolan_world::{Error, Map, Settings};

fn main() -> Result<(), Error> {
    let mut settings = Settings::default();
    settings.seed = 7;
    settings.map_size = [128, 64];
    let map = Map::from_bytes("memory", &Map::generate(&settings)?.to_bytes())?;
    println!("Planet {} has {} ports", map.fingerprint(), map.ports().len());

    if let [from, to, ..] = map.ports() {
        println!("From {} to {}:", from.name, to.name);
        for at in map.find_sea_route(from, to).into_iter().flatten() {
            let depth = -map.terrain().height_at(at);
            println!(
                "  {:6.1} km east, {:5.1} km south, {depth:.0} m deep",
                at.x / 1e3,
                at.z / 1e3
            );
        }
    }
    Ok(())
}
