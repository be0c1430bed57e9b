<?xml version="1.0"?><TcPlcObject><POU Name="MAIN"><Declaration><![CDATA[PROGRAM MAIN VAR a AT %I* : BOOL; q AT %Q* : BOOL; END_VAR]]></Declaration>
<Implementation><ST><![CDATA[Drive();]]></ST></Implementation><Action Name="Drive"><Implementation><ST><![CDATA[q S= a;]]></ST></Implementation></Action><Method Name="M"/></POU></TcPlcObject>
