<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><dataTypes>
<dataType name="Mode"><baseType><enum><values><value name="Off"/><value name="On"/></values></enum></baseType></dataType>
<dataType name="Pair"><baseType><struct><variable name="a"><type><array><dimension lower="1" upper="2"/><baseType><INT/></baseType></array></type><initialValue><arrayValue><value repetitionValue="2"><simpleValue value="7"/></value></arrayValue></initialValue></variable></struct></baseType></dataType>
</dataTypes><pous>
<pou name="Twice" pouType="function"><interface>
<returnType><INT/></returnType>
<inputVars><variable name="n"><type><INT/></type></variable></inputVars>
</interface><body><ST><xhtml xmlns="http://www.w3.org/1999/xhtml">Twice := n * 2;</xhtml></ST></body></pou>
<pou name="main" pouType="program"><interface>
<localVars><variable name="t"><type><derived name="TON"/></type></variable>
<variable name="p"><type><derived name="Pair"/></type></variable>
<variable name="m"><type><derived name="Mode"/></type></variable></localVars>
<externalVars><variable name="g"><type><BOOL/></type></variable></externalVars>
</interface><body><FBD>
<inVariable localId="1" negated="true"><position x="40" y="30"/><expression>g</expression></inVariable>
<inVariable localId="2"><position x="80" y="60"/><expression>T#2s</expression></inVariable>
<block localId="3" typeName="TON" instanceName="t" executionOrderId="1"><position x="120" y="90"/><inputVariables>
<variable formalParameter="IN" edge="rising"><connectionPointIn><connection refLocalId="1"></connection></connectionPointIn></variable>
<variable formalParameter="PT"><connectionPointIn><connection refLocalId="2"></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="Q"/><variable formalParameter="ET"/></outputVariables></block>
<inOutVariable localId="4"><position x="160" y="120"/><connectionPointIn><connection refLocalId="5" formalParameter="OUT"></connection></connectionPointIn><expression>p.a[1]</expression></inOutVariable>
<block localId="5" typeName="Twice"><position x="200" y="150"/><inputVariables>
<variable formalParameter="EN"><connectionPointIn><connection refLocalId="3" formalParameter="Q"></connection></connectionPointIn></variable>
<variable formalParameter="n"><connectionPointIn><connection refLocalId="4"></connection></connectionPointIn></variable>
</inputVariables><outputVariables><variable formalParameter="ENO"/><variable formalParameter="OUT"/></outputVariables></block>
<outVariable localId="6"><position x="240" y="180"/><connectionPointIn><connection refLocalId="5" formalParameter="ENO"></connection></connectionPointIn><expression>g</expression></outVariable>
</FBD></body></pou>
</pous></types><instances><configurations><configuration name="c"><resource name="r">
<task name="k" interval="T#1s" priority="0"><pouInstance name="one" typeName="main"/></task></resource>
<globalVars retain="true"><variable name="g" address="%QX0.0"><type><BOOL/></type></variable></globalVars>
</configuration></configurations></instances></project>
