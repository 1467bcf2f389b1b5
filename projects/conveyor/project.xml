<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Конвейерная линия">
  <description>Три ленты на языке ST по МЭК 61131-3 пускаются против потока и останавливаются по потоку. Нажмите «Пуск» и отключите защитой среднюю ленту.</description>
  <variables file="variables.csv"/>
  <programs>
    <program file="line.st"/>
  </programs>
  <plant>
    <motor name="М1" description="Привод ленты 1" run="ДВ1" running="ВД1" speed="ВА1"/>
    <motor name="М2" description="Привод ленты 2" run="ДВ2" running="ВД2" speed="ВА2"/>
    <motor name="М3" description="Привод ленты 3" run="ДВ3" running="ВД3" speed="ВА3"/>
  </plant>
  <trend>
    <pen variable="ВА1"/>
    <pen variable="ВА2"/>
    <pen variable="ВА3"/>
    <pen variable="ДВ4"/>
  </trend>
</project>
