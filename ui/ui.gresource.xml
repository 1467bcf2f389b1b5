<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/klapan/Studio">
    <file>bench/bench.css</file>
    <file>devices/devices.css</file>
    <file preprocess="xml-stripblanks">devices/kl-devices-window.ui</file>
    <file>diagram/editor.css</file>
    <file>bench/kl-bench-diagram.ui</file>
    <file>bench/kl-bench-window.ui</file>
    <file>bench/kl-library-list.ui</file>
    <file>desk/desk.css</file>
    <file>desk/kl-attempt-panel.ui</file>
    <file>desk/kl-desk-bar.ui</file>
    <file>desk/kl-desk-window.ui</file>
    <file>desk/kl-fault-form.ui</file>
    <file>diagram/kl-diagram-tab.ui</file>
    <file>mimic-editor/kl-mimic-tab.ui</file>
    <file>mimic-editor/mimic-editor.css</file>
    <file>editor/kl-editor.ui</file>
    <file>editor/kl-search-bar.ui</file>
    <file>operator/kl-alarm-banner.ui</file>
    <file>operator/kl-operator-window.ui</file>
    <file>operator/operator.css</file>
    <file>table/kl-table-tab.ui</file>
    <file>table/table.css</file>
    <file>training/training.css</file>
    <file>window/kl-inquiry-panel.ui</file>
    <file>window/kl-link-list.ui</file>
    <file>window/kl-run-bar.ui</file>
    <file>dialogs/kl-snapshot-dialog.ui</file>
    <file>window/kl-tabs.ui</file>
    <file>window/kl-test-panel.ui</file>
    <file>window/kl-time-bar.ui</file>
    <file>window/kl-welcome.ui</file>
    <file>window/kl-window.ui</file>
    <file>window/kl-workbench.ui</file>
    <file>window/window.css</file>
    <!-- GtkApplication looks for it under this name. -->
    <file alias="gtk/help-overlay.ui">window/help-overlay.ui</file>
  </gresource>
</gresources>
