//! Finds where each attribute of a trace came from.

use super::outline::Origin;
use super::record::{InstanceId, MadeBy, NodeId, Trace};
use alloc::vec::Vec;

impl Trace {
    /// Ties the attributes that the production of `node` defines to their sources. On a stack the
    /// inherited ones were in markers or in other entries, so they also get their values here.
    #[inline]
    pub(super) fn connect(&mut self, node: NodeId, is_from_stack: bool) {
        let MadeBy::Reduce(production) = self[node].made_by else { return };
        let definitions = self.outline.productions[production].definitions;
        // A copy may be of an attribute that comes later in the list.
        for definition in definitions.iter().cycle().take(definitions.len() * definitions.len().min(3)) {
            let Some(target) = self.instance(node, definition.target) else { continue };
            let sources: Vec<InstanceId> =
                definition.sources.iter().filter_map(|&source| self.instance(node, source)).collect();
            let origin = match definition.origin {
                Origin::Marker { entry, cell } if is_from_stack => {
                    let marker = &self[self[node].children[entry]];
                    Some((marker.instances[cell].value.clone(), marker.born))
                }
                Origin::Copy if is_from_stack => Some((
                    sources.first().and_then(|source| self[source.node].instances[source.slot].value.clone()),
                    self[target.node].started,
                )),
                _ => None,
            };
            let instance = self.instance_mut(target);
            instance.sources = sources;
            if let Some((value, step)) = origin {
                if !matches!(definition.origin, Origin::Marker { .. }) || target.node != node {
                    instance.value = value;
                }
                instance.step = Some(step);
            }
        }
    }
}
