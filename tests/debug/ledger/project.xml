<?xml version="1.0" encoding="UTF-8"?>
<project version="1">
  <description>Writes to the archive in every way there is, and depends on what it reads back.</description>
  <cycle period="700ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="main.krg"/>
    <program file="points.kst"/>
  </programs>
  <archive>
    <recorder number="1" period="1s">
      <pen variable="ВА1"/>
      <pen number="2"/>
    </recorder>
    <recorder number="2" kind="derived" source="1" period="10s">
      <pen source="1" statistic="max"/>
    </recorder>
    <recorder number="3" kind="event">
      <pen variable="ВД1"/>
      <pen number="2"/>
    </recorder>
  </archive>
  <documents>
    <document number="1" template="report.txt"/>
  </documents>
</project>
