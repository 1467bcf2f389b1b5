<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/klapan/Studio">
    <file>styles/klapan-dark.xml</file>
    <file>styles/klapan-light.xml</file>
    <file>syntax/iec.lang</file>
    <file>syntax/kaskad.lang</file>
    <file>syntax/krugol.lang</file>
    <file>syntax/scenario.lang</file>
  </gresource>
  <gresource prefix="/org/klapan/Studio/icons/scalable/apps">
    <file alias="org.klapan.Studio.svg">icons/org.klapan.Studio.svg</file>
  </gresource>
  <gresource prefix="/org/klapan/Studio/icons/scalable/actions">
    <file alias="kl-bottom-panel-symbolic.svg">icons/kl-bottom-panel-symbolic.svg</file>
    <file alias="kl-cycle-symbolic.svg">icons/kl-cycle-symbolic.svg</file>
    <file alias="kl-mimic-symbolic.svg">icons/kl-mimic-symbolic.svg</file>
    <file alias="kl-function-symbolic.svg">icons/kl-function-symbolic.svg</file>
    <file alias="kl-cycle-back-symbolic.svg">icons/kl-cycle-back-symbolic.svg</file>
    <file alias="kl-run-back-symbolic.svg">icons/kl-run-back-symbolic.svg</file>
    <file alias="kl-step-back-into-symbolic.svg">icons/kl-step-back-into-symbolic.svg</file>
    <file alias="kl-step-back-over-symbolic.svg">icons/kl-step-back-over-symbolic.svg</file>
    <file alias="kl-scenario-symbolic.svg">icons/kl-scenario-symbolic.svg</file>
    <file alias="kl-step-into-symbolic.svg">icons/kl-step-into-symbolic.svg</file>
    <file alias="kl-step-out-symbolic.svg">icons/kl-step-out-symbolic.svg</file>
    <file alias="kl-step-over-symbolic.svg">icons/kl-step-over-symbolic.svg</file>
    <file alias="kl-variable-symbolic.svg">icons/kl-variable-symbolic.svg</file>
  </gresource>
</gresources>
