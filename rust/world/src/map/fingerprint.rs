use super::Port;
use crate::stages::fields::hash;
use crate::{Field, Settings};

pub fn fingerprint(settings: &Settings, fields: &[Field], ports: &[Port]) -> String {
    let mut hasher = blake3::Hasher::new();
    // Local terrain, plants and towns follow from these and the fields.
    hasher.update(&settings.seed.to_le_bytes());
    for number in [
        settings.map_size[0].into(),
        settings.cell_size,
        settings.channel_depth.into(),
        settings.channel_width,
    ] {
        hasher.update(&f64::to_le_bytes(number));
    }
    settings.flora.numbers().for_each(|number| _ = hasher.update(&number.to_le_bytes()));
    hash(&mut hasher, fields);
    for port in ports {
        hasher.update(port.name.as_bytes());
        for number in
            [port.position.x, port.position.z, port.berth.x, port.berth.z, port.population.into()]
        {
            hasher.update(&f64::to_le_bytes(number));
        }
    }
    hasher.finalize().to_hex()[..32].into()
}
