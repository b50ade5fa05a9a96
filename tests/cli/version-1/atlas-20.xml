<?xml version="1.0" encoding="UTF-8"?>
<font>
<info face="Test" size="20" bold="0" italic="0" charset="" unicode="1" stretchH="100" smooth="1" aa="1" padding="0,0,0,0" spacing="1,1" outline="0"/>
<common lineHeight="20" base="15" scaleW="64" scaleH="32" pages="1" packed="0" alphaChnl="0" redChnl="0" greenChnl="0" blueChnl="0"/>
<pages>
<page id="0" file="atlas-20-0.png"/>
</pages>
<chars count="4">
<char id="65" x="12" y="1" width="10" height="14" xoffset="0" yoffset="1" xadvance="12" page="0" chnl="15"/>
<char id="86" x="23" y="1" width="10" height="14" xoffset="0" yoffset="1" xadvance="12" page="0" chnl="15"/>
<char id="97" x="1" y="1" width="10" height="20" xoffset="0" yoffset="-5" xadvance="20" page="0" chnl="15"/>
<char id="111" x="34" y="1" width="4" height="3" xoffset="0" yoffset="12" xadvance="20" page="0" chnl="15"/>
</chars>
<kernings count="1">
<kerning first="65" second="86" amount="-3"/>
</kernings>
</font>
