//! Parameters and state, reached as a user reaches them: by name, and with typed text.

use std::ffi::CString;

use anyhow::{Context, Result};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::prelude::*;

use crate::{Event, Host, events};

/// What the plugin says of one parameter.
#[derive(Clone, Debug)]
pub struct ParameterInfo {
    /// The name that a host shows.
    pub name: String,
    /// The group that a host lists the parameter in.
    pub group: String,
    /// Whether the parameter is automatable, the bypass, and so on.
    pub flags: ParamInfoFlags,
    /// The highest value in the host's units; the lowest is 0.
    pub max_value: f64,
    /// The default, in the host's units.
    pub default_value: f64,
    /// The id by which a project's automation refers to the parameter.
    pub id: ClapId,
}

impl Host {
    /// Every parameter, in the plugin's order.
    pub fn parameters(&mut self) -> Result<Vec<ParameterInfo>> {
        let params: PluginParams = self.extension()?;
        let plugin = self.instance.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let describe = |index| {
            let info = params.get_info(&plugin, index, &mut buffer).context("a parameter has no description")?;
            let name = String::from_utf8_lossy(info.name).into_owned();
            let (flags, max_value, default_value, id) = (info.flags, info.max_value, info.default_value, info.id);
            Ok(ParameterInfo {
                name,
                group: String::from_utf8_lossy(info.module).into_owned(),
                flags,
                max_value,
                default_value,
                id,
            })
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    /// Sets a parameter now, between blocks.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        let change = events::in_block(&[self.change(0, name, text)?], 0..1);
        let params: PluginParams = self.extension()?;
        params.flush_active(&mut self.processor()?.plugin_handle(), &change.as_input(), &mut OutputEvents::void());
        Ok(())
    }

    /// An event that sets a parameter at `frame`.
    pub fn change(&mut self, frame: usize, name: &str, text: &str) -> Result<Event> {
        let (params, id) = self.find(name)?;
        let value = params.text_to_value(&self.instance.plugin_handle(), id, &CString::new(text)?);
        Ok(Event::parameter(frame, id, value.with_context(|| format!("{name} does not take '{text}'"))?))
    }

    /// A parameter's present value, as the host would show it.
    pub fn text(&mut self, name: &str) -> Result<String> {
        let (params, id) = self.find(name)?;
        let value = params.get_value(&self.instance.plugin_handle(), id);
        self.text_of(name, value.with_context(|| format!("{name} has no value"))?)
    }

    /// How the host would show `value`, which is in its own units.
    pub fn text_of(&mut self, name: &str, value: f64) -> Result<String> {
        let (params, id) = self.find(name)?;
        let mut buffer = [0; 256];
        let text = params.value_to_text(&self.instance.plugin_handle(), id, value, &mut buffer)?;
        Ok(String::from_utf8_lossy(text).into_owned())
    }

    /// The plugin's state, as a project file would hold it.
    pub fn save_state(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>()?.save(&self.instance.plugin_handle(), &mut bytes)?;
        Ok(bytes)
    }

    /// Loads state into the running plugin.
    pub fn load_state(&mut self, mut bytes: &[u8]) -> Result<()> {
        Ok(self.extension::<PluginState>()?.load(&self.instance.plugin_handle(), &mut bytes)?)
    }

    fn find(&mut self, name: &str) -> Result<(PluginParams, ClapId)> {
        let info = self.parameters()?.into_iter().find(|info| info.name == name);
        Ok((self.extension()?, info.with_context(|| format!("the plugin has no parameter {name}"))?.id))
    }
}
