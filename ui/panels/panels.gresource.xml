<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/klapan/Studio/panels">
    <file>kl-break-panel.ui</file>
    <file>kl-break-popover.ui</file>
    <file>kl-break-row.ui</file>
    <file>kl-event-filter-bar.ui</file>
    <file>kl-event-panel.ui</file>
    <file>kl-event-row.ui</file>
    <file>kl-generator-popover.ui</file>
    <file>kl-io-panel.ui</file>
    <file>kl-model-row.ui</file>
    <file>kl-pen-row.ui</file>
    <file>kl-passport-strip.ui</file>
    <file>kl-port-row.ui</file>
    <file>kl-stack-panel.ui</file>
    <file>kl-transmitter-row.ui</file>
    <file>kl-trend-panel.ui</file>
    <file>kl-variable-popover.ui</file>
    <file>kl-variable-row.ui</file>
    <file>kl-watch-panel.ui</file>
    <file>kl-watch-row.ui</file>
    <file>panels.css</file>
  </gresource>
  <gresource prefix="/org/klapan/Studio/icons/scalable/actions">
    <file alias="kl-acknowledge-all-symbolic.svg">icons/kl-acknowledge-all-symbolic.svg</file>
    <file alias="kl-fault-symbolic.svg">icons/kl-fault-symbolic.svg</file>
    <file alias="kl-filter-symbolic.svg">icons/kl-filter-symbolic.svg</file>
    <file alias="kl-force-symbolic.svg">icons/kl-force-symbolic.svg</file>
    <file alias="kl-plot-symbolic.svg">icons/kl-plot-symbolic.svg</file>
    <file alias="kl-wave-symbolic.svg">icons/kl-wave-symbolic.svg</file>
  </gresource>
</gresources>
