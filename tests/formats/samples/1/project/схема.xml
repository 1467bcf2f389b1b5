<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>
<pou name="Удвоение" pouType="program"><interface>
</interface><body><FBD>
<inVariable localId="1"><position x="0" y="0"/><connectionPointOut/><expression>РВ1</expression></inVariable>
<inVariable localId="2"><position x="0" y="0"/><connectionPointOut/><expression>2.0</expression></inVariable>
<block localId="3" typeName="MUL"><position x="0" y="0"/><inputVariables><variable formalParameter="IN1"><connectionPointIn><connection refLocalId="1"></connection></connectionPointIn></variable><variable formalParameter="IN2"><connectionPointIn><connection refLocalId="2"></connection></connectionPointIn></variable></inputVariables><inOutVariables/><outputVariables><variable formalParameter="Выход"><connectionPointOut/></variable></outputVariables></block>
<outVariable localId="4"><position x="0" y="0"/><connectionPointIn><connection refLocalId="3" formalParameter="Выход"></connection></connectionPointIn><expression>пв8</expression></outVariable>
</FBD></body></pou>
</pous></types></project>
