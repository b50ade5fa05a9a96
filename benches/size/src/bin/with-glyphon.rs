use glyphon::{
    Attrs, Buffer, Cache, Color, FontSystem, Metrics, Resolution, Shaping, SwashCache, TextArea,
    TextAtlas, TextRenderer, Viewport, fontdb::Database,
};

fn main() {
    gridfit_size::run(|mut frame| {
        let (device, queue) = (frame.device, frame.queue);
        let mut faces = Database::new();
        faces.load_font_data(frame.font);
        let mut fonts = FontSystem::new_with_locale_and_db("en".into(), faces);
        let cache = Cache::new(device);
        let mut atlas = TextAtlas::new(device, queue, &cache, gridfit_size::FORMAT);
        let mut renderer = TextRenderer::new(&mut atlas, device, Default::default(), None);
        let mut viewport = Viewport::new(device, &cache);
        let (width, height) = (frame.target.width(), frame.target.height());
        viewport.update(queue, Resolution { width, height });

        let mut buffer = Buffer::new(&mut fonts, Metrics::new(16.0, 19.0));
        buffer.set_size(Some(760.0), None);
        buffer.set_text(&frame.text, &Attrs::new(), Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut fonts, false);
        let area = TextArea {
            buffer: &buffer,
            left: 20.0,
            top: 20.0,
            scale: 1.0,
            bounds: Default::default(),
            default_color: Color::rgb(255, 255, 255),
            custom_glyphs: &[],
        };
        let images = &mut SwashCache::new();
        let prepared = renderer.prepare(
            device,
            queue,
            &mut fonts,
            &mut atlas,
            &viewport,
            [area],
            images,
        );
        prepared.expect("room in the atlas");
        renderer
            .render(&atlas, &viewport, &mut frame.pass)
            .expect("a frame");
    });
}
