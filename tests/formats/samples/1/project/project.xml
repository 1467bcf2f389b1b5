<?xml version="1.0" encoding="UTF-8"?>
<project version="1" name="Образец">
  <description>В этом проекте есть каждая часть формата.</description>
  <cycle period="1s" loop-limit="1000"/>
  <history budget="16MiB"/>
  <platform name="any"/>
  <variables file="переменные.csv"/>
  <programs>
    <program file="объект.krg" role="plant"/>
    <program file="главная программа.krg"/>
    <program file="итог.kst"/>
    <program file="наработка.st"/>
    <program file="схема.xml"/>
  </programs>
  <attributes>
    <attribute kind="ВА" number="26" name="код_единиц" type="Цел16"/>
    <attribute kind="ВА" number="15" field="high_alarm"/>
  </attributes>
  <tables>
    <curve number="1" file="объём.csv"/>
    <surface number="1" file="плотность.csv"/>
    <intervals number="1" file="плотность.csv"/>
  </tables>
  <server poll="200ms" role="standby"/>
  <dictionaries>
    <dictionary file="события.csv"/>
  </dictionaries>
  <documents>
    <document number="1" name="Ведомость" template="ведомость.txt"/>
  </documents>
  <plant>
    <motor name="Мешалка" description="Привод мешалки" run="ДВ1" running="ВД1"/>
    <transmitter name="Датчик" input="РВ1" output="ВА1"/>
  </plant>
  <simulation>
    <generator variable="РВ2" wave="square" low="1.5" high="2.5" period="4s"/>
    <hart board="3" channel="1" percent="62.5"/>
    <counter board="4" input="1" frequency="50"/>
  </simulation>
  <hardware>
    <device name="Склад" driver="exchange" boards="200" description="склад.cfg" data="склад.dat"
            period="100ms">
      <channel variable="ВА2" scale="2" fallback="-1"/>
    </device>
    <server name="Пульт" driver="modbus" port="0">
      <channel variable="РВ3" table="holding" address="0" format="u16" writable="yes"/>
    </server>
  </hardware>
  <archive keep="36500d">
    <recorder number="1" name="Секундный" period="1s">
      <pen variable="пц1"/>
      <pen variable="ВА1"/>
    </recorder>
    <recorder number="2" kind="derived" source="1" period="10s">
      <pen source="1" statistic="max"/>
    </recorder>
    <recorder number="3" kind="event">
      <pen variable="пц1" deadband="14.5"/>
    </recorder>
  </archive>
  <trend>
    <pen variable="ВА1"/>
  </trend>
</project>
