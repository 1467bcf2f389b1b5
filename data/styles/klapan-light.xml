<?xml version="1.0" encoding="UTF-8"?>
<!-- Programs here are half comments, so those need more contrast than Adwaita gives them. -->
<style-scheme id="klapan-light" name="klapan-light" parent-scheme="Adwaita" version="1.0">
  <style name="def:comment" foreground="#6a6970"/>
  <style name="def:identifier" foreground="#813d9c"/>
  <style name="def:number" foreground="#4e57ba"/>
</style-scheme>
