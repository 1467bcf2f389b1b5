<?xml version="1.0" encoding="UTF-8"?>
<!-- Programs here are half comments, so those need more contrast than Adwaita-dark gives them. -->
<style-scheme id="klapan-dark" name="klapan-dark" parent-scheme="Adwaita-dark" version="1.0">
  <style name="def:comment" foreground="#9a9996"/>
  <style name="def:identifier" foreground="#dc8add"/>
  <style name="def:number" foreground="#a6b0e8"/>
</style-scheme>
