<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Расходный бак">
  <description>Насос держит уровень воды в баке, пока потребитель её разбирает. Меняйте задание и расход, остановите насос и дождитесь сигнализации.</description>
  <cycle period="100ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="plant.krg" role="plant"/>
    <program file="control.krg"/>
  </programs>
  <simulation>
    <generator variable="Рябь" wave="noise" low="-1" high="1"/>
  </simulation>
  <archive keep="3d">
    <recorder number="1" name="Секундный" kind="basic" period="1s">
      <pen number="1" variable="ВА1"/>
      <pen number="2" variable="АВ1"/>
      <pen number="3" variable="ВА3"/>
    </recorder>
    <recorder number="2" name="Изменения" kind="event">
      <pen number="1" variable="РВ1"/>
      <pen number="2" variable="ДВ1"/>
    </recorder>
  </archive>
  <documents>
    <document number="1" name="Часовая ведомость" template="hourly.txt"/>
  </documents>
  <trend>
    <pen variable="ВА1"/>
    <pen variable="АВ1"/>
    <pen variable="РВ1"/>
    <pen variable="ДВ1"/>
  </trend>
</project>
