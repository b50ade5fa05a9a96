//! What is said, as a game would load it from its translations. A link names the line it leads to.

pub struct Language {
    pub tag: &'static str,
    pub help: &'static str,
    /// The first is the start.
    lines: [(&'static str, &'static str); 3],
}

impl Language {
    pub fn line(&self, name: &str) -> &'static str {
        let found = self.lines.iter().find(|(other, _)| *other == name);
        found.unwrap_or(&self.lines[0]).1
    }
}

pub const LANGUAGES: [Language; 3] = [
    Language {
        tag: "en",
        help: "<color=lime><icon=button></color> Space skips ahead. Tab changes the language.",
        lines: [
            (
                "start",
                "<speaker>The keeper</speaker>\n\
                 So you are {player}.<pause=0.5> Something <shake><color=#f66>enormous</color></shake> \
                 has woken under the lighthouse.<pause=0.7> Will you take the <loot>Brass Key</loot>?\n\
                 <link=yes><choice><icon=button> Give it here.</choice></link>\n\
                 <link=no><choice><icon=button> I only came for directions.</choice></link>",
            ),
            (
                "yes",
                "<speaker>The keeper</speaker>\n\
                 <rainbow><wave>Wonderful!</wave></rainbow><pause=0.4> Mind the last step.\n\
                 <link=start><choice><icon=button> Again</choice></link>",
            ),
            (
                "no",
                "<speaker>The keeper</speaker>\n\
                 Then go north,<pause=0.4> and <pulse>quickly</pulse>.\n\
                 <link=start><choice><icon=button> Again</choice></link>",
            ),
        ],
    },
    Language {
        tag: "ar",
        help: "<color=lime><icon=button></color> المسافة للتخطي، ومفتاح Tab لتغيير اللغة.",
        lines: [
            (
                "start",
                "<speaker>الحارس</speaker>\n\
                 إذن أنت {player}.<pause=0.5> استيقظ شيء <shake><color=#f66>هائل</color></shake> \
                 تحت المنارة.<pause=0.7> هل تأخذ <loot>المفتاح النحاسي</loot>؟\n\
                 <link=yes><choice><icon=button> أعطني إياه.</choice></link>\n\
                 <link=no><choice><icon=button> جئت أسأل عن الطريق فقط.</choice></link>",
            ),
            (
                "yes",
                "<speaker>الحارس</speaker>\n\
                 <rainbow><wave>هذا رائع!</wave></rainbow><pause=0.4> انتبه للدرجة الأخيرة.\n\
                 <link=start><choice><icon=button> مرة أخرى</choice></link>",
            ),
            (
                "no",
                "<speaker>الحارس</speaker>\n\
                 اتجه شمالًا إذن،<pause=0.4> <pulse>وبسرعة</pulse>.\n\
                 <link=start><choice><icon=button> مرة أخرى</choice></link>",
            ),
        ],
    },
    Language {
        tag: "ja",
        help: "<color=lime><icon=button></color> スペースで早送り、Tabで言語を切り替えます。",
        lines: [
            (
                "start",
                "<speaker>灯台守</speaker>\n\
                 君が{player}か。<pause=0.5>灯台の下で<shake><color=#f66>巨大な</color></shake>\
                 何かが目を覚ました。<pause=0.7><loot>真鍮の鍵</loot>を持っていくかね？\n\
                 <link=yes><choice><icon=button> もらいます。</choice></link>\n\
                 <link=no><choice><icon=button> 道を聞きに来ただけです。</choice></link>",
            ),
            (
                "yes",
                "<speaker>灯台守</speaker>\n\
                 <rainbow><wave>すばらしい！</wave></rainbow><pause=0.4>最後の段に気をつけて。\n\
                 <link=start><choice><icon=button> もう一度</choice></link>",
            ),
            (
                "no",
                "<speaker>灯台守</speaker>\n\
                 それなら北へ、<pause=0.4><pulse>急いで</pulse>行きなさい。\n\
                 <link=start><choice><icon=button> もう一度</choice></link>",
            ),
        ],
    },
];
