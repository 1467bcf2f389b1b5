<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Расходный бак">
  <description>Насос держит уровень воды в баке, пока потребитель её разбирает. Меняйте задание и расход, остановите насос и дождитесь сигнализации.</description>
  <cycle period="100ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="plant.krg"/>
    <program file="control.krg"/>
  </programs>
  <simulation>
    <generator variable="Рябь" wave="noise" low="-1" high="1"/>
  </simulation>
  <trend>
    <pen variable="ВА1"/>
    <pen variable="АВ1"/>
    <pen variable="РВ1"/>
    <pen variable="ДВ1"/>
  </trend>
</project>
