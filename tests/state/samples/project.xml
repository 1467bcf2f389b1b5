<?xml version="1.0" encoding="UTF-8"?>
<project version="1">
  <variables file="variables.csv"/>
  <programs>
    <program file="blocks.krg"/>
    <program file="stopwatch.kst"/>
  </programs>
  <simulation>
    <generator variable="пв1" wave="noise" low="0" high="10"/>
    <generator variable="ВД1" wave="square" low="0" high="1" period="3s"/>
    <hart board="1" channel="3" percent="62.5"/>
    <counter board="2" input="3" frequency="50"/>
  </simulation>
  <plant>
    <supply name="Ввод"/>
    <motor name="Мешалка" run="ДВ1"/>
    <source name="Река"/>
    <header name="Коллектор"/>
    <tank name="Бак" area="1" height="5" initial="1" level="ВА1"/>
    <pump name="Насос" from="Река" to="Коллектор" shutoff-head="40" rated-head="30" rated-flow="50" run="1"/>
    <valve name="Задвижка" from="Коллектор" to="Бак" open="1"/>
    <control-valve name="Клапан" from="Бак" to="Река" command="АВ1"/>
    <pipe name="Слив" from="Бак" to="Река" kv="5"/>
    <heater name="ТЭН" rating="10" capacity="100"/>
    <lag name="Звено" input="пв1" time="2s" delay="1s"/>
    <transmitter name="Датчик" input="Звено.output" noise="0.1" output="ВА2"/>
    <switch name="Реле" input="Бак.level" limit="1.01" above="ВД2"/>
  </plant>
  <archive>
    <recorder number="1" kind="basic" period="1s"><pen number="1" variable="ВА1"/></recorder>
    <recorder number="2" kind="derived" source="1" period="5s"><pen number="1" source="1"/></recorder>
    <recorder number="3" kind="event"><pen number="1" variable="ВД1"/></recorder>
  </archive>
</project>
