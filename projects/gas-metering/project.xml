<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Узел учёта газа">
  <description>Диафрагма на газопроводе: расход по ГОСТ 8.586, часовые и суточные объёмы, суточный отчёт. Меняйте потребление, оборвите датчик, прогоните сутки на полной скорости и напечатайте отчёт.</description>
  <cycle period="500ms"/>
  <variables file="variables.csv"/>
  <programs>
    <program file="pipeline.kst" role="plant"/>
    <program file="flow.kst"/>
    <program file="totals.kst"/>
  </programs>
  <plant>
    <transmitter name="PDT_101" description="Датчик перепада" input="Истинный_перепад" noise="0.03" output="ВА1"/>
    <transmitter name="PT_102" description="Датчик давления" input="Истинное_давление" noise="0.0005" output="ВА2"/>
    <transmitter name="TT_103" description="Датчик температуры" input="Истинная_температура" noise="0.02" output="ВА3"/>
  </plant>
  <archive keep="40d">
    <recorder number="1" name="Десятисекундный" kind="basic" period="10s" keep="3d">
      <pen number="1" variable="ВА1"/>
      <pen number="2" variable="ВА2"/>
      <pen number="3" variable="ВА3"/>
      <pen number="4" variable="АВ4"/>
      <pen number="5" variable="АВ7"/>
      <pen number="6" variable="АВ1"/>
    </recorder>
    <recorder number="2" name="Часовой" kind="derived" source="1" period="1h">
      <pen number="1" statistic="average"/>
      <pen number="2" statistic="average"/>
      <pen number="3" statistic="average"/>
      <pen number="4" statistic="last"/>
      <pen number="5" statistic="last"/>
    </recorder>
  </archive>
  <documents>
    <document number="1" name="Суточный отчёт" template="daily.txt"/>
  </documents>
  <trend>
    <pen variable="АВ1"/>
    <pen variable="ВА1"/>
    <pen variable="ВА2"/>
    <pen variable="АВ3"/>
    <pen variable="ДВ1"/>
  </trend>
</project>
