//! Waiting for a device, and copying a texture from it.

use std::error::Error;

/// Blocks until all that was submitted is done.
pub fn wait(device: &wgpu::Device) {
    // On GL even an indefinite wait gives up after two seconds.
    while let Err(wgpu::PollError::Timeout) = device.poll(wgpu::PollType::wait_indefinitely()) {}
}

/// The rows of a colour texture from the top, with no padding.
pub fn texels(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let texel = texture.format().block_copy_size(None);
    let row = texture.width() * texel.ok_or("the texture's format cannot be read back")?;
    let pitch = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = &device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("read-back"),
        size: u64::from(pitch * texture.height()),
        usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        offset: 0,
        bytes_per_row: Some(pitch),
        rows_per_image: None,
    };
    let mut encoder = device.create_command_encoder(&Default::default());
    let destination = wgpu::TexelCopyBufferInfo { buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    // A failure to map shows when the range is asked for.
    encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., drop);
    queue.submit([encoder.finish()]);
    wait(device);
    let padded = buffer.get_mapped_range(..)?;
    let rows = padded.chunks(pitch as usize);
    Ok(Vec::from_iter(rows.map(|padded| &padded[..row as usize])).concat())
}
