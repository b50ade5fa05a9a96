//! The editor as an AccessKit tree, and a screen reader's requests as commands.

use std::sync::{
    Arc, Weak,
    mpsc::{Receiver, Sender, channel},
};

use accesskit::{
    Action, ActionData, ActionHandler, ActionRequest, ActivationHandler, Affine,
    DeactivationHandler, Node, NodeId, Rect, Role, TextDirection, TextPosition, TextSelection,
    TreeId, TreeInfo, TreeUpdate,
};
use accesskit_winit::Adapter;
use gridfit::{AccessibleRun, AccessibleText, EditCommand, Editor, Fonts, Selection};
use winit::{event::WindowEvent, event_loop::ActiveEventLoop, window::Window};

use crate::{
    CORNER,
    common::{Gpu, Result},
};

const WINDOW: NodeId = NodeId(0);
const FIELD: NodeId = NodeId(1);
const FIRST_RUN: u64 = 2;
/// How many bytes on either side of the view a screen reader is given.
const REACH: usize = 32 << 10;

/// AccessKit calls from a thread of its own, so everything waits for the next frame.
#[derive(Clone)]
struct Waker {
    window: Weak<Window>,
    requests: Sender<ActionRequest>,
}

impl Waker {
    fn wake(&self) {
        if let Some(window) = self.window.upgrade() {
            window.request_redraw();
        }
    }
}

impl ActivationHandler for Waker {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.wake();
        None
    }
}

impl ActionHandler for Waker {
    fn do_action(&mut self, request: ActionRequest) {
        if self.requests.send(request).is_ok() {
            self.wake();
        }
    }
}

impl DeactivationHandler for Waker {
    fn deactivate_accessibility(&mut self) {}
}

pub struct ScreenReader {
    adapter: Adapter,
    requests: Receiver<ActionRequest>,
    /// Those of the last tree, which requests refer to.
    runs: Vec<AccessibleRun>,
}

impl ScreenReader {
    pub fn new(event_loop: &ActiveEventLoop, window: &Arc<Window>) -> Self {
        let (sender, requests) = channel();
        let waker = Waker {
            window: Arc::downgrade(window),
            requests: sender,
        };
        let (activation, action) = (waker.clone(), waker.clone());
        Self {
            adapter: Adapter::with_direct_handlers(event_loop, window, activation, action, waker),
            requests,
            runs: Vec::new(),
        }
    }

    pub fn event(&mut self, window: &Window, event: &WindowEvent) {
        self.adapter.process_event(window, event);
    }

    /// What was asked since the last frame.
    pub fn commands(&self) -> Vec<EditCommand> {
        let offset = |position: TextPosition| {
            let index = position.node.0.checked_sub(FIRST_RUN)?;
            Some(
                self.runs
                    .get(index as usize)?
                    .offset(position.character_index),
            )
        };
        let command = |request: ActionRequest| match (request.action, request.data?) {
            (_, ActionData::SetTextSelection(TextSelection { anchor, focus })) => {
                let selection = Selection::new(offset(anchor)?, offset(focus)?);
                Some(EditCommand::SetSelection(selection))
            }
            (Action::ReplaceSelectedText, ActionData::Value(text)) => {
                Some(EditCommand::Paste(text.into()))
            }
            _ => None,
        };
        self.requests.try_iter().filter_map(command).collect()
    }

    /// Does no work unless a screen reader is listening.
    pub fn update(&mut self, editor: &mut Editor, fonts: &mut Fonts, gpu: &Gpu) -> Result<()> {
        let seen = editor.view(fonts)?.range();
        let range = seen.start.saturating_sub(REACH)..seen.end + REACH;
        self.adapter.update_if_active(|| {
            let text = editor.accessible_text(fonts, range);
            let text = text.expect("the view was laid out");
            let tree = tree(&text, gpu);
            self.runs = text.runs;
            tree
        });
        Ok(())
    }
}

fn run_id(index: usize) -> NodeId {
    NodeId(FIRST_RUN + index as u64)
}

fn tree(text: &AccessibleText, gpu: &Gpu) -> TreeUpdate {
    let mut window = Node::new(Role::Window);
    window.set_label("gridfit editor");
    window.set_children([FIELD]);

    let position = |(run, character_index)| TextPosition {
        node: run_id(run),
        character_index,
    };
    let ([x, y], [width, height]) = (CORNER.map(f64::from), gpu.size().map(f64::from));
    let mut field = Node::new(Role::MultilineTextInput);
    field.set_transform(Affine::scale(gpu.scale_factor().into()) * Affine::translate((x, y)));
    field.set_bounds(Rect::new(0.0, 0.0, width - x, height - y));
    field.set_children((0..text.runs.len()).map(run_id).collect::<Vec<_>>());
    field.set_text_selection(TextSelection {
        anchor: position(text.anchor),
        focus: position(text.caret),
    });
    field.add_action(Action::Focus);
    field.add_action(Action::SetTextSelection);
    field.add_action(Action::ReplaceSelectedText);

    let runs = (0..text.runs.len()).map(|index| (run_id(index), run_node(&text.runs, index)));
    TreeUpdate {
        nodes: runs.chain([(WINDOW, window), (FIELD, field)]).collect(),
        tree: Some(TreeInfo::new(WINDOW)),
        tree_id: TreeId::ROOT,
        focus: FIELD,
    }
}

fn run_node(runs: &[AccessibleRun], index: usize) -> Node {
    let (run, mut node) = (&runs[index], Node::new(Role::TextRun));
    let characters = || run.characters.iter();
    node.set_value(run.text.as_str());
    node.set_character_lengths(characters().map(|c| c.len).collect::<Vec<_>>());
    node.set_word_starts(run.word_starts.as_slice());
    node.set_text_direction(match run.is_right_to_left {
        true => TextDirection::RightToLeft,
        false => TextDirection::LeftToRight,
    });
    if let Some(bounds) = run.bounds {
        let edges = [bounds.x, bounds.y, bounds.right(), bounds.bottom()];
        let [left, top, right, bottom] = edges.map(f64::from);
        node.set_bounds(Rect::new(left, top, right, bottom));
        node.set_character_positions(characters().map(|c| c.position).collect::<Vec<_>>());
        node.set_character_widths(characters().map(|c| c.width).collect::<Vec<_>>());
    }
    if run.continues_line {
        node.set_previous_on_line(run_id(index - 1));
    }
    if runs.get(index + 1).is_some_and(|next| next.continues_line) {
        node.set_next_on_line(run_id(index + 1));
    }
    node
}
