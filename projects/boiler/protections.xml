<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="" productName="Klapan" productVersion="1" creationDateTime="2026-12-20T02:12:49"/>
  <contentHeader name="Защиты">
    <coordinateInfo>
      <fbd><scaling x="10" y="10"/></fbd>
      <ld><scaling x="10" y="10"/></ld>
      <sfc><scaling x="10" y="10"/></sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes/>
    <pous>
      <pou name="Защиты" pouType="program">
        <interface>
          <localVars>
            <variable name="Упуск_воды">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Перепитка">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Пар_высок">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Газ_низок">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Нет_воздуха">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Погасание">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Неудачный_розжиг">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Отказ_датчика">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Долгий_шаг">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
            <variable name="Ложный_факел">
              <type>
                <derived name="Защёлка"/>
              </type>
            </variable>
          </localVars>
        </interface>
        <body>
          <FBD>
            <comment localId="1" width="420" height="40">
              <position x="40" y="40"/>
              <content>
                <xhtml:p>У защит по уровню свой датчик. Выдержка пропускает всплески.</xhtml:p>
              </content>
            </comment>
            <block localId="2" typeName="Меньше" width="100" height="60">
              <position x="200" y="100"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="3">
                      <position x="200" y="130"/>
                      <position x="140" y="130"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="4">
                      <position x="200" y="150"/>
                      <position x="140" y="150"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="3" width="40" height="20">
              <position x="100" y="120"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВА2</expression>
            </inVariable>
            <inVariable localId="4" width="100" height="20">
              <position x="40" y="140"/>
              <connectionPointOut>
                <relPosition x="100" y="10"/>
              </connectionPointOut>
              <expression>ВА2.low_trip</expression>
            </inVariable>
            <block localId="5" typeName="Защёлка" instanceName="Упуск_воды" width="150" height="90">
              <position x="410" y="90"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="2" formalParameter="Выход">
                      <position x="410" y="130"/>
                      <position x="300" y="130"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="6">
                      <position x="410" y="150"/>
                      <position x="350" y="150"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="7">
                      <position x="410" y="170"/>
                      <position x="350" y="170"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="6" width="30" height="20">
              <position x="320" y="140"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>2</expression>
            </inVariable>
            <inVariable localId="7" width="30" height="20">
              <position x="320" y="160"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>1</expression>
            </inVariable>
            <outVariable localId="8" width="50" height="20">
              <position x="620" y="120"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="5" formalParameter="Сработала">
                  <position x="620" y="130"/>
                  <position x="560" y="130"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ21</expression>
            </outVariable>
            <block localId="9" typeName="Больше" width="100" height="60">
              <position x="200" y="230"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="10">
                      <position x="200" y="260"/>
                      <position x="140" y="260"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="11">
                      <position x="200" y="280"/>
                      <position x="140" y="280"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="10" width="40" height="20">
              <position x="100" y="250"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВА2</expression>
            </inVariable>
            <inVariable localId="11" width="100" height="20">
              <position x="40" y="270"/>
              <connectionPointOut>
                <relPosition x="100" y="10"/>
              </connectionPointOut>
              <expression>ВА2.high_trip</expression>
            </inVariable>
            <block localId="12" typeName="Защёлка" instanceName="Перепитка" width="150" height="90">
              <position x="410" y="220"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="9" formalParameter="Выход">
                      <position x="410" y="260"/>
                      <position x="300" y="260"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="13">
                      <position x="410" y="280"/>
                      <position x="350" y="280"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="14">
                      <position x="410" y="300"/>
                      <position x="350" y="300"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="13" width="30" height="20">
              <position x="320" y="270"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>2</expression>
            </inVariable>
            <inVariable localId="14" width="30" height="20">
              <position x="320" y="290"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>2</expression>
            </inVariable>
            <outVariable localId="15" width="50" height="20">
              <position x="620" y="250"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="12" formalParameter="Сработала">
                  <position x="620" y="260"/>
                  <position x="560" y="260"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ22</expression>
            </outVariable>
            <comment localId="16" width="370" height="20">
              <position x="40" y="350"/>
              <content>
                <xhtml:p>Контакты реле давления замкнуты, пока всё в норме.</xhtml:p>
              </content>
            </comment>
            <block localId="17" typeName="Защёлка" instanceName="Пар_высок" width="150" height="90">
              <position x="140" y="380"/>
              <inputVariables>
                <variable formalParameter="Условие" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="21">
                      <position x="140" y="420"/>
                      <position x="80" y="420"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="18">
                      <position x="140" y="440"/>
                      <position x="80" y="440"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="19">
                      <position x="140" y="460"/>
                      <position x="80" y="460"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="18" width="30" height="20">
              <position x="50" y="430"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="19" width="30" height="20">
              <position x="50" y="450"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>3</expression>
            </inVariable>
            <outVariable localId="20" width="50" height="20">
              <position x="350" y="410"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="17" formalParameter="Сработала">
                  <position x="350" y="420"/>
                  <position x="290" y="420"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ23</expression>
            </outVariable>
            <inVariable localId="21" width="40" height="20">
              <position x="40" y="410"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД8</expression>
            </inVariable>
            <block localId="22" typeName="Защёлка" instanceName="Газ_низок" width="150" height="90">
              <position x="140" y="510"/>
              <inputVariables>
                <variable formalParameter="Условие" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="26">
                      <position x="140" y="550"/>
                      <position x="80" y="550"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="23">
                      <position x="140" y="570"/>
                      <position x="80" y="570"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="24">
                      <position x="140" y="590"/>
                      <position x="80" y="590"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="23" width="30" height="20">
              <position x="50" y="560"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="24" width="30" height="20">
              <position x="50" y="580"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>4</expression>
            </inVariable>
            <outVariable localId="25" width="50" height="20">
              <position x="350" y="540"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="22" formalParameter="Сработала">
                  <position x="350" y="550"/>
                  <position x="290" y="550"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ24</expression>
            </outVariable>
            <inVariable localId="26" width="40" height="20">
              <position x="40" y="540"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД9</expression>
            </inVariable>
            <comment localId="27" width="350" height="20">
              <position x="40" y="640"/>
              <content>
                <xhtml:p>Защиты по воздуху и факелу вводит в работу пуск.</xhtml:p>
              </content>
            </comment>
            <block localId="28" typeName="И" width="100" height="60">
              <position x="150" y="680"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="29">
                      <position x="150" y="710"/>
                      <position x="90" y="710"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="30">
                      <position x="150" y="730"/>
                      <position x="90" y="730"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="29" width="40" height="20">
              <position x="50" y="700"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД5</expression>
            </inVariable>
            <inVariable localId="30" width="50" height="20">
              <position x="40" y="720"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ВД10</expression>
            </inVariable>
            <block localId="31" typeName="И" width="100" height="60">
              <position x="440" y="680"/>
              <inputVariables>
                <variable formalParameter="Вход1" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="28" formalParameter="Выход">
                      <position x="440" y="710"/>
                      <position x="250" y="710"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="32">
                      <position x="440" y="730"/>
                      <position x="380" y="730"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="32" width="110" height="20">
              <position x="270" y="720"/>
              <connectionPointOut>
                <relPosition x="110" y="10"/>
              </connectionPointOut>
              <expression>Нужен_воздух</expression>
            </inVariable>
            <block localId="33" typeName="Защёлка" instanceName="Нет_воздуха" width="150" height="90">
              <position x="650" y="670"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="31" formalParameter="Выход">
                      <position x="650" y="710"/>
                      <position x="540" y="710"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="34">
                      <position x="650" y="730"/>
                      <position x="590" y="730"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="35">
                      <position x="650" y="750"/>
                      <position x="590" y="750"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="34" width="30" height="20">
              <position x="560" y="720"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="35" width="30" height="20">
              <position x="560" y="740"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>5</expression>
            </inVariable>
            <outVariable localId="36" width="50" height="20">
              <position x="860" y="700"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="33" formalParameter="Сработала">
                  <position x="860" y="710"/>
                  <position x="800" y="710"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ25</expression>
            </outVariable>
            <block localId="37" typeName="И" width="100" height="60">
              <position x="200" y="810"/>
              <inputVariables>
                <variable formalParameter="Вход1" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="38">
                      <position x="200" y="840"/>
                      <position x="140" y="840"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="39">
                      <position x="200" y="860"/>
                      <position x="140" y="860"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="38" width="40" height="20">
              <position x="100" y="830"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД7</expression>
            </inVariable>
            <inVariable localId="39" width="100" height="20">
              <position x="40" y="850"/>
              <connectionPointOut>
                <relPosition x="100" y="10"/>
              </connectionPointOut>
              <expression>Нужен_факел</expression>
            </inVariable>
            <block localId="40" typeName="Защёлка" instanceName="Погасание" width="150" height="90">
              <position x="410" y="800"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="37" formalParameter="Выход">
                      <position x="410" y="840"/>
                      <position x="300" y="840"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="41">
                      <position x="410" y="860"/>
                      <position x="350" y="860"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="42">
                      <position x="410" y="880"/>
                      <position x="350" y="880"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="41" width="30" height="20">
              <position x="320" y="850"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="42" width="30" height="20">
              <position x="320" y="870"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>6</expression>
            </inVariable>
            <outVariable localId="43" width="50" height="20">
              <position x="620" y="830"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="40" formalParameter="Сработала">
                  <position x="620" y="840"/>
                  <position x="560" y="840"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ26</expression>
            </outVariable>
            <block localId="44" typeName="Защёлка" instanceName="Неудачный_розжиг" width="150" height="90">
              <position x="200" y="930"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="48">
                      <position x="200" y="970"/>
                      <position x="140" y="970"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="45">
                      <position x="200" y="990"/>
                      <position x="140" y="990"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="46">
                      <position x="200" y="1010"/>
                      <position x="140" y="1010"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="45" width="30" height="20">
              <position x="110" y="980"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="46" width="30" height="20">
              <position x="110" y="1000"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>7</expression>
            </inVariable>
            <outVariable localId="47" width="50" height="20">
              <position x="410" y="960"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="44" formalParameter="Сработала">
                  <position x="410" y="970"/>
                  <position x="350" y="970"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ27</expression>
            </outVariable>
            <inVariable localId="48" width="100" height="20">
              <position x="40" y="960"/>
              <connectionPointOut>
                <relPosition x="100" y="10"/>
              </connectionPointOut>
              <expression>Нет_розжига</expression>
            </inVariable>
            <comment localId="49" width="380" height="20">
              <position x="40" y="1060"/>
              <content>
                <xhtml:p>Котёл не работает вслепую и не ждёт конца шага вечно.</xhtml:p>
              </content>
            </comment>
            <block localId="50" typeName="Равно" width="100" height="60">
              <position x="200" y="1100"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="51">
                      <position x="200" y="1130"/>
                      <position x="140" y="1130"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="52">
                      <position x="200" y="1150"/>
                      <position x="140" y="1150"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="51" width="100" height="20">
              <position x="40" y="1120"/>
              <connectionPointOut>
                <relPosition x="100" y="10"/>
              </connectionPointOut>
              <expression>ВА2.качество</expression>
            </inVariable>
            <inVariable localId="52" width="30" height="20">
              <position x="110" y="1140"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <block localId="53" typeName="Защёлка" instanceName="Отказ_датчика" width="150" height="90">
              <position x="410" y="1090"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="50" formalParameter="Выход">
                      <position x="410" y="1130"/>
                      <position x="300" y="1130"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="54">
                      <position x="410" y="1150"/>
                      <position x="350" y="1150"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="55">
                      <position x="410" y="1170"/>
                      <position x="350" y="1170"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="54" width="30" height="20">
              <position x="320" y="1140"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>3</expression>
            </inVariable>
            <inVariable localId="55" width="30" height="20">
              <position x="320" y="1160"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>8</expression>
            </inVariable>
            <outVariable localId="56" width="50" height="20">
              <position x="620" y="1120"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="53" formalParameter="Сработала">
                  <position x="620" y="1130"/>
                  <position x="560" y="1130"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ28</expression>
            </outVariable>
            <block localId="57" typeName="Защёлка" instanceName="Долгий_шаг" width="150" height="90">
              <position x="180" y="1220"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="61">
                      <position x="180" y="1260"/>
                      <position x="120" y="1260"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="58">
                      <position x="180" y="1280"/>
                      <position x="120" y="1280"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="59">
                      <position x="180" y="1300"/>
                      <position x="120" y="1300"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="58" width="30" height="20">
              <position x="90" y="1270"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>0</expression>
            </inVariable>
            <inVariable localId="59" width="30" height="20">
              <position x="90" y="1290"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>9</expression>
            </inVariable>
            <outVariable localId="60" width="50" height="20">
              <position x="390" y="1250"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="57" formalParameter="Сработала">
                  <position x="390" y="1260"/>
                  <position x="330" y="1260"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ29</expression>
            </outVariable>
            <inVariable localId="61" width="80" height="20">
              <position x="40" y="1250"/>
              <connectionPointOut>
                <relPosition x="80" y="10"/>
              </connectionPointOut>
              <expression>Затянулся</expression>
            </inVariable>
            <comment localId="62" width="420" height="40">
              <position x="40" y="1350"/>
              <content>
                <xhtml:p>Датчик, который видит факел без газа, не заметит и погасания.</xhtml:p>
              </content>
            </comment>
            <block localId="63" typeName="И" width="100" height="60">
              <position x="140" y="1410"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="64">
                      <position x="140" y="1440"/>
                      <position x="80" y="1440"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="65">
                      <position x="140" y="1460"/>
                      <position x="80" y="1460"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="64" width="40" height="20">
              <position x="40" y="1430"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД7</expression>
            </inVariable>
            <inVariable localId="65" width="40" height="20">
              <position x="40" y="1450"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ДВ4</expression>
            </inVariable>
            <block localId="66" typeName="Защёлка" instanceName="Ложный_факел" width="150" height="90">
              <position x="350" y="1400"/>
              <inputVariables>
                <variable formalParameter="Условие">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="63" formalParameter="Выход">
                      <position x="350" y="1440"/>
                      <position x="240" y="1440"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Выдержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="67">
                      <position x="350" y="1460"/>
                      <position x="290" y="1460"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Код">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="68">
                      <position x="350" y="1480"/>
                      <position x="290" y="1480"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Сработала">
                  <connectionPointOut>
                    <relPosition x="150" y="40"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="67" width="30" height="20">
              <position x="260" y="1450"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>3</expression>
            </inVariable>
            <inVariable localId="68" width="30" height="20">
              <position x="260" y="1470"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>10</expression>
            </inVariable>
            <outVariable localId="69" width="50" height="20">
              <position x="560" y="1430"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="66" formalParameter="Сработала">
                  <position x="560" y="1440"/>
                  <position x="500" y="1440"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ30</expression>
            </outVariable>
            <comment localId="70" width="360" height="20">
              <position x="40" y="1530"/>
              <content>
                <xhtml:p>Любая защита останавливает котёл в том же цикле.</xhtml:p>
              </content>
            </comment>
            <block localId="71" typeName="ИЛИ" width="110" height="220">
              <position x="150" y="1560"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="72">
                      <position x="150" y="1590"/>
                      <position x="90" y="1590"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="73">
                      <position x="150" y="1610"/>
                      <position x="90" y="1610"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход3">
                  <connectionPointIn>
                    <relPosition x="0" y="70"/>
                    <connection refLocalId="74">
                      <position x="150" y="1630"/>
                      <position x="90" y="1630"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход4">
                  <connectionPointIn>
                    <relPosition x="0" y="90"/>
                    <connection refLocalId="75">
                      <position x="150" y="1650"/>
                      <position x="90" y="1650"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход5">
                  <connectionPointIn>
                    <relPosition x="0" y="110"/>
                    <connection refLocalId="76">
                      <position x="150" y="1670"/>
                      <position x="90" y="1670"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход6">
                  <connectionPointIn>
                    <relPosition x="0" y="130"/>
                    <connection refLocalId="77">
                      <position x="150" y="1690"/>
                      <position x="90" y="1690"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход7">
                  <connectionPointIn>
                    <relPosition x="0" y="150"/>
                    <connection refLocalId="78">
                      <position x="150" y="1710"/>
                      <position x="90" y="1710"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход8">
                  <connectionPointIn>
                    <relPosition x="0" y="170"/>
                    <connection refLocalId="79">
                      <position x="150" y="1730"/>
                      <position x="90" y="1730"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход9">
                  <connectionPointIn>
                    <relPosition x="0" y="190"/>
                    <connection refLocalId="80">
                      <position x="150" y="1750"/>
                      <position x="90" y="1750"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход10">
                  <connectionPointIn>
                    <relPosition x="0" y="210"/>
                    <connection refLocalId="81">
                      <position x="150" y="1770"/>
                      <position x="90" y="1770"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="110" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="72" width="50" height="20">
              <position x="40" y="1580"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ21</expression>
            </inVariable>
            <inVariable localId="73" width="50" height="20">
              <position x="40" y="1600"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ22</expression>
            </inVariable>
            <inVariable localId="74" width="50" height="20">
              <position x="40" y="1620"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ23</expression>
            </inVariable>
            <inVariable localId="75" width="50" height="20">
              <position x="40" y="1640"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ24</expression>
            </inVariable>
            <inVariable localId="76" width="50" height="20">
              <position x="40" y="1660"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ25</expression>
            </inVariable>
            <inVariable localId="77" width="50" height="20">
              <position x="40" y="1680"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ26</expression>
            </inVariable>
            <inVariable localId="78" width="50" height="20">
              <position x="40" y="1700"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ27</expression>
            </inVariable>
            <inVariable localId="79" width="50" height="20">
              <position x="40" y="1720"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ28</expression>
            </inVariable>
            <inVariable localId="80" width="50" height="20">
              <position x="40" y="1740"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ29</expression>
            </inVariable>
            <inVariable localId="81" width="50" height="20">
              <position x="40" y="1760"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ30</expression>
            </inVariable>
            <outVariable localId="82" width="50" height="20">
              <position x="320" y="1580"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="71" formalParameter="Выход">
                  <position x="320" y="1590"/>
                  <position x="260" y="1590"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ20</expression>
            </outVariable>
            <comment localId="83" width="420" height="40">
              <position x="40" y="1820"/>
              <content>
                <xhtml:p>Газ открыт, пока он нужен пуску и не сработала ни одна защита.</xhtml:p>
              </content>
            </comment>
            <block localId="84" typeName="И" width="100" height="60">
              <position x="190" y="1870"/>
              <inputVariables>
                <variable formalParameter="Вход1" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="85">
                      <position x="190" y="1900"/>
                      <position x="130" y="1900"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="86">
                      <position x="190" y="1920"/>
                      <position x="130" y="1920"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="100" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="85" width="50" height="20">
              <position x="80" y="1890"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ20</expression>
            </inVariable>
            <inVariable localId="86" width="90" height="20">
              <position x="40" y="1910"/>
              <connectionPointOut>
                <relPosition x="90" y="10"/>
              </connectionPointOut>
              <expression>Нужен_газ</expression>
            </inVariable>
            <outVariable localId="87" width="40" height="20">
              <position x="350" y="1890"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="84" formalParameter="Выход">
                  <position x="350" y="1900"/>
                  <position x="290" y="1900"/>
                </connection>
              </connectionPointIn>
              <expression>ДВ4</expression>
            </outVariable>
            <comment localId="88" width="420" height="20">
              <position x="40" y="1970"/>
              <content>
                <xhtml:p>Первопричину забывают, только когда сброшены все защиты.</xhtml:p>
              </content>
            </comment>
            <block localId="89" typeName="EXECUTE" width="260" height="50">
              <position x="40" y="2000"/>
              <inputVariables/>
              <inOutVariables/>
              <outputVariables/>
              <addData>
                <data name="urn:klapan:text" handleUnknown="preserve">
                  <text language="krugol">Если Сброс { Ответить_на_сброс }</text>
                </data>
              </addData>
            </block>
          </FBD>
        </body>
      </pou>
      <pou name="Защёлка" pouType="functionBlock">
        <interface>
          <inputVars>
            <variable name="Условие">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Котёл нужно остановить</xhtml:p>
              </documentation>
            </variable>
            <variable name="Выдержка">
              <type>
                <REAL/>
              </type>
              <documentation>
                <xhtml:p>Секунды</xhtml:p>
              </documentation>
            </variable>
            <variable name="Код">
              <type>
                <INT/>
              </type>
              <documentation>
                <xhtml:p>Номер защиты и её события в словаре 2</xhtml:p>
              </documentation>
            </variable>
          </inputVars>
          <outputVars>
            <variable name="Сработала">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Держится до сброса</xhtml:p>
              </documentation>
            </variable>
          </outputVars>
        </interface>
        <body>
          <FBD>
            <comment localId="1" width="280" height="20">
              <position x="40" y="40"/>
              <content>
                <xhtml:p>Пока условие есть, сброс не действует.</xhtml:p>
              </content>
            </comment>
            <block localId="2" typeName="ТЗ" width="130" height="60">
              <position x="180" y="70"/>
              <inputVariables>
                <variable formalParameter="Вход">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="3">
                      <position x="180" y="100"/>
                      <position x="120" y="100"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Задержка">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="4">
                      <position x="180" y="120"/>
                      <position x="120" y="120"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="130" y="30"/>
                  </connectionPointOut>
                </variable>
                <variable formalParameter="Прошло">
                  <connectionPointOut>
                    <relPosition x="130" y="50"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="3" width="70" height="20">
              <position x="50" y="90"/>
              <connectionPointOut>
                <relPosition x="70" y="10"/>
              </connectionPointOut>
              <expression>Условие</expression>
            </inVariable>
            <inVariable localId="4" width="80" height="20">
              <position x="40" y="110"/>
              <connectionPointOut>
                <relPosition x="80" y="10"/>
              </connectionPointOut>
              <expression>Выдержка</expression>
            </inVariable>
            <block localId="5" typeName="ТригУст" width="130" height="60">
              <position x="440" y="70"/>
              <inputVariables>
                <variable formalParameter="Установка">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="2" formalParameter="Выход">
                      <position x="440" y="100"/>
                      <position x="310" y="100"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Сброс">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="6">
                      <position x="440" y="120"/>
                      <position x="380" y="120"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="130" y="30"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="6" width="50" height="20">
              <position x="330" y="110"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>Сброс</expression>
            </inVariable>
            <outVariable localId="7" width="80" height="20">
              <position x="630" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="5" formalParameter="Выход">
                  <position x="630" y="100"/>
                  <position x="570" y="100"/>
                </connection>
              </connectionPointIn>
              <expression>Сработала</expression>
            </outVariable>
            <comment localId="8" width="320" height="20">
              <position x="40" y="170"/>
              <content>
                <xhtml:p>Первая из сработавших защит остаётся в АВ7.</xhtml:p>
              </content>
            </comment>
            <block localId="9" typeName="EXECUTE" width="360" height="50">
              <position x="40" y="200"/>
              <inputVariables/>
              <inOutVariables/>
              <outputVariables/>
              <addData>
                <data name="urn:klapan:text" handleUnknown="preserve">
                  <text language="krugol">Если Фронт(Сработала) { Записать_причину(Код) }</text>
                </data>
              </addData>
            </block>
          </FBD>
        </body>
      </pou>
    </pous>
  </types>
  <instances>
    <configurations>
      <configuration name="Config">
        <resource name="Controller">
          <task name="Cycle" priority="0" interval="T#100ms">
            <pouInstance name="Instance" typeName="Защиты"/>
          </task>
        </resource>
      </configuration>
    </configurations>
  </instances>
  <addData>
    <data name="urn:klapan:format" handleUnknown="preserve">
      <format version="1"/>
    </data>
  </addData>
</project>
