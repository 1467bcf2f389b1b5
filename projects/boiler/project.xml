<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Паровой котёл">
  <description>Газовый котёл на 10 т/ч вентилирует топку, разжигается и берёт нагрузку. Меняйте расход пара РВ1, сорвите факел ключом ВД40 и найдите первопричину останова.</description>
  <cycle period="100ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="plant.krg" role="plant"/>
    <program file="sequence.krg"/>
    <program file="protections.xml"/>
    <program file="firing.krg"/>
    <program file="feed.krg"/>
  </programs>
  <dictionaries>
    <dictionary file="events.csv"/>
  </dictionaries>
  <plant>
    <pump name="ПЭН" description="Питательный насос" from="Деаэратор" to="Напор"
          shutoff-head="220" rated-head="180" rated-flow="16" rated-current="28"
          start="ДВ1" stop="ДВ2" running="ВД1" stopped="ВД2" tripped="ВД3" powered="!ВД4"/>
    <control-valve name="РПК" description="Регулирующий питательный клапан" from="Напор"
                   to="Барабан" travel="15s" kv="5.5" holds="1" command="АВ1"
                   flow="Расход_воды"/>
    <valve name="Слив" description="Аварийный слив из барабана" from="Барабан" to="Дренаж"
           travel="2s" kv="3" open="ДВ7" close="!ДВ7" opened="ВД14" closed="ВД15"
           flow="Расход_слива"/>
    <motor name="Вентилятор" description="Дутьевой вентилятор" run-up="4s" run-down="6s"
           rated-current="22" run="ДВ3" running="ВД5" tripped="ВД6" speed="Обороты"/>
    <control-valve name="Шибер" description="Воздушная заслонка" travel="10s" holds="1"
                   command="АВ4" position="Ход_шибера"/>
    <control-valve name="ПЗК" description="Отсечной клапан газа" travel="0.5s"
                   more="ДВ4" less="!ДВ4" position="Ход_ПЗК"/>
    <control-valve name="РГК" description="Регулирующий клапан газа" travel="10s"
                   command="АВ3" position="Ход_РГК"/>
    <supply name="Запальник" description="Трансформатор розжига" power="ДВ5" live="Искра"/>
    <valve name="ГПЗ" description="Главная паровая задвижка" travel="15s"
           open="ДВ6" close="!ДВ6" opened="ВД12" closed="ВД13" position="Ход_ГПЗ"/>
    <lag name="ГРП" description="Газорегуляторный пункт" input="РВ2" time="2s" initial="30"
         output="Давление_газа"/>
    <source name="Деаэратор" description="Запас питательной воды" pressure="0.2"/>
    <header name="Напор" description="Напорный патрубок насоса"/>
    <source name="Барабан" description="Его давление считает plant.krg" pressure="Давление_пара"/>
    <source name="Дренаж" description="Продувочный колодец"/>

    <transmitter name="LT_1A" input="Уровень_воды" noise="0.1" output="ВА1"/>
    <transmitter name="LT_1B" input="Уровень_воды" noise="0.1" offset="0.2" output="ВА2"/>
    <transmitter name="PT_2" input="Давление_пара" noise="0.004" output="ВА3"/>
    <transmitter name="FT_3" input="Расход_пара" damping="1s" noise="0.02" output="ВА4"/>
    <transmitter name="FT_4" input="Расход_воды" damping="1s" noise="0.02" output="ВА5"/>
    <transmitter name="FT_5" input="Расход_газа" damping="0.5s" noise="0.5" output="ВА6"/>
    <transmitter name="FT_6" input="Расход_воздуха" damping="0.5s" noise="5" output="ВА7"/>
    <transmitter name="PT_7" input="Давление_газа" noise="0.05" output="ВА8"/>
    <transmitter name="QT_8" input="Кислород" damping="4s" noise="0.02" output="ВА9"/>
    <transmitter name="PT_9" input="Давление_в_сети" noise="0.004" output="ВА11"/>
    <transmitter name="ZT_1" input="РПК.position" output="ВА12"/>

    <!-- Контакты реле замкнуты, когда всё в норме: обрыв провода останавливает котёл. -->
    <switch name="PS_2" input="Давление_пара" limit="14" hysteresis="0.3" above="!ВД8"/>
    <switch name="PS_7" input="Давление_газа" limit="18" hysteresis="2" above="ВД9"/>
    <switch name="PS_6" input="Обороты" limit="80" hysteresis="5" above="ВД10"/>
    <switch name="ZS_5" input="Ход_ПЗК" limit="1" above="ВД11"/>
  </plant>
  <archive keep="35d">
    <recorder number="1" name="Секундный" kind="basic" period="1s" keep="1d">
      <pen number="1" variable="ВА1"/>
      <pen number="2" variable="ВА3"/>
      <pen number="3" variable="ВА4"/>
      <pen number="4" variable="ВА5"/>
      <pen number="5" variable="ВА6"/>
    </recorder>
    <recorder number="2" name="Часовой" kind="derived" source="1" period="1h">
      <pen number="3" statistic="average"/>
      <pen number="5" statistic="average"/>
    </recorder>
    <recorder number="3" name="Пуски и остановы" kind="event">
      <pen number="1" variable="ВД7"/>
      <pen number="2" variable="АВ5"/>
      <pen number="3" variable="АВ7"/>
    </recorder>
  </archive>
  <trend>
    <pen variable="ВА1"/>
    <pen variable="ВА3"/>
    <pen variable="ВА4"/>
    <pen variable="ВА6"/>
    <pen variable="ВД7"/>
  </trend>
</project>
