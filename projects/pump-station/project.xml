<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Насосная станция">
  <description>Два насоса, основной и резервный, подают воду из резервуара в город. Дождитесь пуска станции, отключите насос Н1 защитой и посмотрите, как включается резерв.</description>
  <cycle period="100ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="station.krg"/>
    <program file="level.krg"/>
    <program file="interlocks.xml"/>
    <program file="pumps.krg"/>
    <program file="valves.krg"/>
  </programs>
  <dictionaries>
    <dictionary file="events.csv"/>
  </dictionaries>
  <plant>
    <pump name="Н1" description="Насос 1" from="Резервуар" to="Напор1" power="Щит.live"
          shutoff-head="60" rated-head="48" rated-flow="200" rated-current="70"
          start="ДВ1" stop="ДВ2" running="ВД1" stopped="ВД2" tripped="ВД3" powered="!ВД4"/>
    <pump name="Н2" description="Насос 2" from="Резервуар" to="Напор2" power="Щит.live"
          shutoff-head="60" rated-head="48" rated-flow="200" rated-current="70"
          start="ДВ3" stop="ДВ4" running="ВД5" stopped="ВД6" tripped="ВД7" powered="!ВД8"/>
    <valve name="З1" description="Напорная задвижка насоса 1" from="Напор1" to="Коллектор"
           power="Щит.live" travel="8s" kv="600" latching="1"
           open="ДВ5" close="ДВ6" stop="ДВ7" not-closed="ВД9" not-opened="ВД10"/>
    <valve name="З2" description="Напорная задвижка насоса 2" from="Напор2" to="Коллектор"
           power="Щит.live" travel="8s" kv="600" latching="1"
           open="ДВ8" close="ДВ9" stop="ДВ10" not-closed="ВД11" not-opened="ВД12"/>
    <tank name="Резервуар" description="Резервуар чистой воды" area="8" height="4" initial="2.4"/>
    <control-valve name="К1" description="Клапан подпитки" from="Водовод" to="Резервуар"
                   travel="20s" kv="300" command="АВ1"/>
    <control-valve name="Разбор" description="Потребители" from="Коллектор" to="Город"
                   travel="5s" kv="160" initial="60" command="РВ1"/>
    <header name="Напор1" description="Напорный патрубок насоса 1"/>
    <header name="Напор2" description="Напорный патрубок насоса 2"/>
    <header name="Коллектор" description="Напорный коллектор"/>
    <source name="Водовод" description="Подводящий водовод" pressure="1.5"/>
    <source name="Город" description="Городская сеть" elevation="10"/>
    <supply name="Щит" description="Щит 0,4 кВ"/>

    <transmitter name="LT_101A" input="Резервуар.percent" noise="0.1" output="ВА1"/>
    <transmitter name="LT_101B" input="Резервуар.percent" noise="0.1" offset="0.3" output="ВА2"/>
    <transmitter name="LT_101C" input="Резервуар.percent" noise="0.1" offset="-0.2" output="ВА3"/>
    <transmitter name="PT_102" input="Коллектор.pressure" noise="0.01" output="ВА4"/>
    <transmitter name="FT_103" input="Разбор.flow" damping="0.5s" noise="0.4" output="ВА5"/>
    <transmitter name="PT_104" input="Напор1.pressure" noise="0.01" output="ВА6"/>
    <transmitter name="PT_105" input="Напор2.pressure" noise="0.01" output="ВА7"/>
  </plant>
  <hardware>
    <device name="УСО" driver="modbus" boards="1-4" host="127.0.0.1" port="5020" map="names"
            poll="50ms" retry="2s"/>
    <server name="Установка" driver="modbus" port="5020" plant="yes" bad="nan"/>
  </hardware>
  <archive keep="3d">
    <recorder number="1" name="Секундный" kind="basic" period="1s">
      <pen number="1" variable="ВА4"/>
      <pen number="2" variable="ВА5"/>
      <pen number="3" variable="ВА10"/>
    </recorder>
    <recorder number="2" name="Переключения" kind="event">
      <pen number="1" variable="ВД1"/>
      <pen number="2" variable="ВД5"/>
    </recorder>
  </archive>
  <trend>
    <pen variable="ВА4"/>
    <pen variable="ВА5"/>
    <pen variable="ВА10"/>
    <pen variable="ВД1"/>
    <pen variable="ВД5"/>
  </trend>
</project>
