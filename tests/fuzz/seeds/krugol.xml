<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>
<pou name="Главная" pouType="program"><interface>
<localVars><variable name="Узел1"><type><derived name="Узел"/></type></variable></localVars>
</interface><body><FBD>
<inVariable localId="1"><position x="40" y="30"/><expression>ВА1 + 1</expression></inVariable>
<block localId="2" typeName="Узел" instanceName="Узел1"><position x="80" y="60"/><inputVariables>
<variable formalParameter="Вход"><connectionPointIn><connection refLocalId="1"></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="Выход"/></outputVariables></block>
<connector localId="3" name="c"><position x="120" y="90"/><connectionPointIn><connection refLocalId="2" formalParameter="Выход"></connection></connectionPointIn></connector>
<continuation localId="4" name="c"><position x="160" y="120"/></continuation>
<outVariable localId="5" negated="true" storage="set"><position x="200" y="150"/><connectionPointIn><connection refLocalId="4"></connection></connectionPointIn><expression>ДВ1</expression></outVariable>
</FBD></body></pou>
<pou name="Узел" pouType="functionBlock"><interface>
<inputVars><variable name="Вход"><type><REAL/></type><initialValue><simpleValue value="1.5"/></initialValue></variable></inputVars>
<outputVars><variable name="Выход"><type><BOOL/></type></variable></outputVars>
</interface><body><FBD>
<inVariable localId="1"><position x="40" y="30"/><expression>Вход</expression></inVariable>
<block localId="2" typeName="Слож"><position x="80" y="60"/><inputVariables>
<variable formalParameter="Вход1"><connectionPointIn><connection refLocalId="1"></connection></connectionPointIn></variable>
<variable formalParameter="Вход2"><connectionPointIn><connection refLocalId="2" formalParameter="Выход"><addData><data name="urn:klapan:delay"><delay/></data></addData></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="Выход"/></outputVariables></block>
<block localId="3" typeName="EXECUTE"><position x="120" y="90"/><inputVariables>
<variable formalParameter="a"><connectionPointIn><connection refLocalId="2" formalParameter="Выход"></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="b"/></outputVariables><addData><data name="urn:klapan:text"><text language="kaskad">VAR_INPUT a : FLOAT; END_VAR VAR_OUTPUT b : FLOAT; END_VAR BEGIN b := a * 2.0; END;</text></data></addData></block>
<block localId="4" typeName="Больше"><position x="160" y="120"/><inputVariables>
<variable formalParameter="Вход1"><connectionPointIn><connection refLocalId="3" formalParameter="b"></connection></connectionPointIn></variable>
<variable formalParameter="Вход2"><connectionPointIn><connection refLocalId="1"></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="Выход"/></outputVariables></block>
<outVariable localId="5" edge="rising"><position x="200" y="150"/><connectionPointIn><connection refLocalId="4" formalParameter="Выход"></connection></connectionPointIn><expression>Выход</expression></outVariable>
<comment localId="6" width="80" height="20"><position x="240" y="180"/><content>Сумма</content></comment>
</FBD></body></pou>
</pous></types></project>
