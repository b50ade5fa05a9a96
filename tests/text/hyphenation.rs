use gridfit::Style;

use crate::*;

fn hyphenated(string: &str, language: &str, width: f32) -> Text {
    let text = text(string).with_style(Style::new().with_language(language));
    text.with_width(width).with_hyphenation(true)
}

#[test]
fn a_line_takes_the_last_syllable_that_fits_with_its_hyphen() {
    let at = |width| shown(&lay_out(hyphenated("an extensive one", "en-US", width)));
    assert_eq!(at(90.0), ["an exten-", "sive one"]);
    assert_eq!(at(89.0), ["an ex-", "tensive ", "one"]);
    assert_eq!(at(40.0), ["an ", "ex-", "ten-", "sive ", "one"]);
    let shaped = Fonts::from(usual_boxes().open()).shape(&hyphenated("extensive", "en", 1.0));
    assert_eq!(shaped.unwrap().min_width(), 40.0);
}

#[test]
fn it_is_off_unless_asked_for_in_a_language_with_rules() {
    let asked = |language| hyphenated("an extensive", language, 90.0);
    let unstated = text("an extensive").with_width(90.0).with_hyphenation(true);
    for text in [
        asked("en").with_hyphenation(false),
        asked("ja"),
        asked("eng"),
        unstated,
    ] {
        assert_eq!(lines(&lay_out(text)), ["an ", "extensive"]);
    }
}

#[test]
fn each_word_follows_the_language_of_its_span() {
    let text = hyphenated("a Einstellungen", "ja", 100.0);
    let layout = lay_out(text.with_span(2..15, Style::new().with_language("DE")));
    assert_eq!(shown(&layout), ["a Einstel-", "lungen"]);
    assert_eq!(layout.caret(gridfit::Cursor::trailing(9)).x, 90.0);
    let russian = in_font(dejavu(), hyphenated("да, перенос", "ru", 110.0));
    assert_eq!(lines(&russian), ["да, пере", "нос"]);
}

#[test]
fn soft_hyphens_addresses_and_ruby_keep_it_out() {
    let first_line = |text: Text| lines(&lay_out(text))[0].to_owned();
    let at_90 = |string| hyphenated(string, "en", 90.0);
    assert_eq!(first_line(at_90("an e\u{ad}xtensive")), "an e\u{ad}");
    for address in ["an extensive.org", "an extensive@x", "an extensive_name"] {
        assert_eq!(first_line(at_90(address)), "an ");
    }
    assert_eq!(first_line(at_90("an extensive.")), "an exten");
    assert_eq!(
        first_line(at_90("an extensive").with_ruby(3..12, "x")),
        "an "
    );
}

#[test]
fn a_ligature_is_parted_at_a_syllable() {
    let layout = in_font(dejavu(), hyphenated("office", "en", 38.0));
    assert_eq!(shown(&layout), ["of-", "ﬁce"]);
}

#[test]
fn indic_words_break_with_no_hyphen() {
    let word = "மலரகளமலர";
    let font = boxes("Tamil", "மலரகள- a".chars()).open();
    let layout = in_font(font, hyphenated(&format!("a {word}"), "ta", 60.0));
    assert_eq!(shown(&layout), ["a மலரக", "ளமலர"]);
}
