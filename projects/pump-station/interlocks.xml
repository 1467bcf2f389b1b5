<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
  <fileHeader companyName="" productName="Klapan" productVersion="1" creationDateTime="2026-12-20T02:00:27"/>
  <contentHeader name="Блокировки">
    <coordinateInfo>
      <fbd><scaling x="10" y="10"/></fbd>
      <ld><scaling x="10" y="10"/></ld>
      <sfc><scaling x="10" y="10"/></sfc>
    </coordinateInfo>
  </contentHeader>
  <types>
    <dataTypes/>
    <pous>
      <pou name="Блокировки" pouType="program">
        <interface>
          <localVars>
            <variable name="Насос1">
              <type>
                <derived name="Блокировка_насоса"/>
              </type>
            </variable>
            <variable name="Насос2">
              <type>
                <derived name="Блокировка_насоса"/>
              </type>
            </variable>
          </localVars>
        </interface>
        <body>
          <FBD>
            <comment localId="1" width="420" height="40">
              <position x="40" y="40"/>
              <content>
                <xhtml:p>Защита от сухого хода держится, пока её не снимет оператор.</xhtml:p>
              </content>
            </comment>
            <block localId="2" typeName="ИЛИ" width="100" height="60">
              <position x="420" y="100"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="4">
                      <position x="420" y="130"/>
                      <position x="360" y="130"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="3" formalParameter="Выход">
                      <position x="420" y="150"/>
                      <position x="250" y="150"/>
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
            <block localId="3" typeName="И" width="100" height="60">
              <position x="150" y="120"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="2" formalParameter="Выход">
                      <position x="150" y="150"/>
                      <position x="140" y="150"/>
                      <position x="140" y="90"/>
                      <position x="530" y="90"/>
                      <position x="530" y="130"/>
                      <position x="520" y="130"/>
                      <addData>
                        <data name="urn:klapan:delay" handleUnknown="preserve">
                          <delay/>
                        </data>
                      </addData>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="5">
                      <position x="150" y="170"/>
                      <position x="90" y="170"/>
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
            <inVariable localId="4" width="90" height="20">
              <position x="270" y="120"/>
              <connectionPointOut>
                <relPosition x="90" y="10"/>
              </connectionPointOut>
              <expression>Мало_воды</expression>
            </inVariable>
            <inVariable localId="5" width="50" height="20">
              <position x="40" y="160"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>Сброс</expression>
            </inVariable>
            <outVariable localId="6" width="80" height="20">
              <position x="590" y="140"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2" formalParameter="Выход">
                  <position x="590" y="150"/>
                  <position x="570" y="150"/>
                  <position x="570" y="130"/>
                  <position x="520" y="130"/>
                </connection>
              </connectionPointIn>
              <expression>Сухой_ход</expression>
            </outVariable>
            <comment localId="7" width="350" height="20">
              <position x="40" y="220"/>
              <content>
                <xhtml:p>О срабатывании защиты пишут в журнал один раз.</xhtml:p>
              </content>
            </comment>
            <block localId="8" typeName="EXECUTE" width="400" height="50">
              <position x="40" y="250"/>
              <inputVariables/>
              <inOutVariables/>
              <outputVariables/>
              <addData>
                <data name="urn:klapan:text" handleUnknown="preserve">
                  <text language="krugol">Если Фронт(Сухой_ход) { Сообщение2(4, 3, Тип_ВА, 10) }</text>
                </data>
              </addData>
            </block>
            <comment localId="9" width="360" height="20">
              <position x="40" y="340"/>
              <content>
                <xhtml:p>Оба насоса останавливает ключ станции или защита.</xhtml:p>
              </content>
            </comment>
            <block localId="10" typeName="ИЛИ" width="100" height="60">
              <position x="180" y="370"/>
              <inputVariables>
                <variable formalParameter="Вход1" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="11">
                      <position x="180" y="400"/>
                      <position x="120" y="400"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="12">
                      <position x="180" y="420"/>
                      <position x="120" y="420"/>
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
            <inVariable localId="11" width="50" height="20">
              <position x="70" y="390"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ВД20</expression>
            </inVariable>
            <inVariable localId="12" width="80" height="20">
              <position x="40" y="410"/>
              <connectionPointOut>
                <relPosition x="80" y="10"/>
              </connectionPointOut>
              <expression>Сухой_ход</expression>
            </inVariable>
            <outVariable localId="13" width="50" height="20">
              <position x="340" y="390"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="10" formalParameter="Выход">
                  <position x="340" y="400"/>
                  <position x="280" y="400"/>
                </connection>
              </connectionPointIn>
              <expression>Стоп</expression>
            </outVariable>
            <comment localId="14" width="420" height="40">
              <position x="40" y="470"/>
              <content>
                <xhtml:p>Блокировки каждого насоса. Двойной щелчок открывает вложенную схему.</xhtml:p>
              </content>
            </comment>
            <block localId="15" typeName="Блокировка_насоса" instanceName="Насос1" width="180" height="90">
              <position x="150" y="520"/>
              <inputVariables>
                <variable formalParameter="Ремонт">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="16">
                      <position x="150" y="560"/>
                      <position x="90" y="560"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Включён">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="17">
                      <position x="150" y="580"/>
                      <position x="90" y="580"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Давление">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="18">
                      <position x="150" y="600"/>
                      <position x="90" y="600"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="В_АВР">
                  <connectionPointOut>
                    <relPosition x="180" y="40"/>
                  </connectionPointOut>
                </variable>
                <variable formalParameter="Нет_напора">
                  <connectionPointOut>
                    <relPosition x="180" y="60"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="16" width="50" height="20">
              <position x="40" y="550"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ВД26</expression>
            </inVariable>
            <inVariable localId="17" width="40" height="20">
              <position x="50" y="570"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД1</expression>
            </inVariable>
            <inVariable localId="18" width="40" height="20">
              <position x="50" y="590"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВА6</expression>
            </inVariable>
            <outVariable localId="19" width="70" height="20">
              <position x="390" y="550"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="15" formalParameter="В_АВР">
                  <position x="390" y="560"/>
                  <position x="330" y="560"/>
                </connection>
              </connectionPointIn>
              <expression>В_АВР1</expression>
            </outVariable>
            <outVariable localId="20" width="100" height="20">
              <position x="390" y="570"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="15" formalParameter="Нет_напора">
                  <position x="390" y="580"/>
                  <position x="330" y="580"/>
                </connection>
              </connectionPointIn>
              <expression>Нет_напора1</expression>
            </outVariable>
            <block localId="21" typeName="Блокировка_насоса" instanceName="Насос2" width="180" height="90">
              <position x="150" y="650"/>
              <inputVariables>
                <variable formalParameter="Ремонт">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="22">
                      <position x="150" y="690"/>
                      <position x="90" y="690"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Включён">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="23">
                      <position x="150" y="710"/>
                      <position x="90" y="710"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Давление">
                  <connectionPointIn>
                    <relPosition x="0" y="80"/>
                    <connection refLocalId="24">
                      <position x="150" y="730"/>
                      <position x="90" y="730"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="В_АВР">
                  <connectionPointOut>
                    <relPosition x="180" y="40"/>
                  </connectionPointOut>
                </variable>
                <variable formalParameter="Нет_напора">
                  <connectionPointOut>
                    <relPosition x="180" y="60"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="22" width="50" height="20">
              <position x="40" y="680"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ВД27</expression>
            </inVariable>
            <inVariable localId="23" width="40" height="20">
              <position x="50" y="700"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВД5</expression>
            </inVariable>
            <inVariable localId="24" width="40" height="20">
              <position x="50" y="720"/>
              <connectionPointOut>
                <relPosition x="40" y="10"/>
              </connectionPointOut>
              <expression>ВА7</expression>
            </inVariable>
            <outVariable localId="25" width="70" height="20">
              <position x="390" y="680"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="21" formalParameter="В_АВР">
                  <position x="390" y="690"/>
                  <position x="330" y="690"/>
                </connection>
              </connectionPointIn>
              <expression>В_АВР2</expression>
            </outVariable>
            <outVariable localId="26" width="100" height="20">
              <position x="390" y="700"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="21" formalParameter="Нет_напора">
                  <position x="390" y="710"/>
                  <position x="330" y="710"/>
                </connection>
              </connectionPointIn>
              <expression>Нет_напора2</expression>
            </outVariable>
          </FBD>
        </body>
      </pou>
      <pou name="Блокировка_насоса" pouType="functionBlock">
        <interface>
          <inputVars>
            <variable name="Ремонт">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Ключ «Насос в ремонте»</xhtml:p>
              </documentation>
            </variable>
            <variable name="Включён">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Насос работает</xhtml:p>
              </documentation>
            </variable>
            <variable name="Давление">
              <type>
                <REAL/>
              </type>
              <documentation>
                <xhtml:p>За насосом, бар</xhtml:p>
              </documentation>
            </variable>
          </inputVars>
          <outputVars>
            <variable name="В_АВР">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Насос может быть резервом</xhtml:p>
              </documentation>
            </variable>
            <variable name="Нет_напора">
              <type>
                <BOOL/>
              </type>
              <documentation>
                <xhtml:p>Насос работает, но давления нет</xhtml:p>
              </documentation>
            </variable>
          </outputVars>
          <localVars>
            <variable name="Разгон">
              <type>
                <derived name="ТЗ"/>
              </type>
            </variable>
          </localVars>
        </interface>
        <body>
          <FBD>
            <comment localId="1" width="410" height="20">
              <position x="40" y="40"/>
              <content>
                <xhtml:p>Резервом может быть только насос, который не в ремонте.</xhtml:p>
              </content>
            </comment>
            <block localId="2" typeName="И" width="100" height="80">
              <position x="160" y="70"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="3">
                      <position x="160" y="100"/>
                      <position x="100" y="100"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="4">
                      <position x="160" y="120"/>
                      <position x="100" y="120"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход3" negated="true">
                  <connectionPointIn>
                    <relPosition x="0" y="70"/>
                    <connection refLocalId="5">
                      <position x="160" y="140"/>
                      <position x="100" y="140"/>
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
            <inVariable localId="3" width="50" height="20">
              <position x="50" y="90"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>ДВ11</expression>
            </inVariable>
            <inVariable localId="4" width="60" height="20">
              <position x="40" y="110"/>
              <connectionPointOut>
                <relPosition x="60" y="10"/>
              </connectionPointOut>
              <expression>Ремонт</expression>
            </inVariable>
            <inVariable localId="5" width="50" height="20">
              <position x="50" y="130"/>
              <connectionPointOut>
                <relPosition x="50" y="10"/>
              </connectionPointOut>
              <expression>Стоп</expression>
            </inVariable>
            <outVariable localId="6" width="60" height="20">
              <position x="320" y="90"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="2" formalParameter="Выход">
                  <position x="320" y="100"/>
                  <position x="260" y="100"/>
                </connection>
              </connectionPointIn>
              <expression>В_АВР</expression>
            </outVariable>
            <comment localId="7" width="350" height="20">
              <position x="40" y="190"/>
              <content>
                <xhtml:p>Насосу дают пять секунд, чтобы поднять давление.</xhtml:p>
              </content>
            </comment>
            <block localId="8" typeName="Меньше" width="100" height="60">
              <position x="210" y="250"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="9">
                      <position x="210" y="280"/>
                      <position x="150" y="280"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="10">
                      <position x="210" y="300"/>
                      <position x="150" y="300"/>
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
            <inVariable localId="9" width="80" height="20">
              <position x="70" y="270"/>
              <connectionPointOut>
                <relPosition x="80" y="10"/>
              </connectionPointOut>
              <expression>Давление</expression>
            </inVariable>
            <inVariable localId="10" width="110" height="20">
              <position x="40" y="290"/>
              <connectionPointOut>
                <relPosition x="110" y="10"/>
              </connectionPointOut>
              <expression>Мало_давления</expression>
            </inVariable>
            <block localId="11" typeName="И" width="100" height="60">
              <position x="460" y="230"/>
              <inputVariables>
                <variable formalParameter="Вход1">
                  <connectionPointIn>
                    <relPosition x="0" y="30"/>
                    <connection refLocalId="12">
                      <position x="460" y="260"/>
                      <position x="400" y="260"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Вход2">
                  <connectionPointIn>
                    <relPosition x="0" y="50"/>
                    <connection refLocalId="8" formalParameter="Выход">
                      <position x="460" y="280"/>
                      <position x="310" y="280"/>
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
            <inVariable localId="12" width="70" height="20">
              <position x="330" y="250"/>
              <connectionPointOut>
                <relPosition x="70" y="10"/>
              </connectionPointOut>
              <expression>Включён</expression>
            </inVariable>
            <block localId="13" typeName="ТЗ" instanceName="Разгон" width="130" height="70">
              <position x="670" y="220"/>
              <inputVariables>
                <variable formalParameter="Вход">
                  <connectionPointIn>
                    <relPosition x="0" y="40"/>
                    <connection refLocalId="11" formalParameter="Выход">
                      <position x="670" y="260"/>
                      <position x="560" y="260"/>
                    </connection>
                  </connectionPointIn>
                </variable>
                <variable formalParameter="Задержка">
                  <connectionPointIn>
                    <relPosition x="0" y="60"/>
                    <connection refLocalId="14">
                      <position x="670" y="280"/>
                      <position x="610" y="280"/>
                    </connection>
                  </connectionPointIn>
                </variable>
              </inputVariables>
              <inOutVariables/>
              <outputVariables>
                <variable formalParameter="Выход">
                  <connectionPointOut>
                    <relPosition x="130" y="40"/>
                  </connectionPointOut>
                </variable>
                <variable formalParameter="Прошло">
                  <connectionPointOut>
                    <relPosition x="130" y="60"/>
                  </connectionPointOut>
                </variable>
              </outputVariables>
            </block>
            <inVariable localId="14" width="30" height="20">
              <position x="580" y="270"/>
              <connectionPointOut>
                <relPosition x="30" y="10"/>
              </connectionPointOut>
              <expression>5</expression>
            </inVariable>
            <outVariable localId="15" width="90" height="20">
              <position x="860" y="250"/>
              <connectionPointIn>
                <relPosition x="0" y="10"/>
                <connection refLocalId="13" formalParameter="Выход">
                  <position x="860" y="260"/>
                  <position x="800" y="260"/>
                </connection>
              </connectionPointIn>
              <expression>Нет_напора</expression>
            </outVariable>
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
            <pouInstance name="Instance" typeName="Блокировки"/>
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
