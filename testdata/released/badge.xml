<?xml version="1.0" encoding="UTF-8"?>
<batten version="1">
 <title>A batten held by its ducks</title>
 <page width="90mm" height="60mm" viewBox="0 0 90 60" preserveAspectRatio="none">
  <defs>
   <linearGradient id="_1" gradientUnits="userSpaceOnUse" gradientTransform="matrix(88 0 0 58 1 1)" x1="0" y1="0" x2="0" y2="1">
    <stop offset="0" stop-color="#fdfaf2"/>
    <stop offset="1" stop-color="#e9e2cf"/>
   </linearGradient>
   <clipPath id="_2">
    <shape>
     <contour closed="true">
      <bezier points="5,1 85,1"/>
      <bezier points="85,1 89,1 89,5" weights="1 0.7071067811865476 1"/>
      <bezier points="89,5 89,55"/>
      <bezier points="89,55 89,59 85,59" weights="1 0.7071067811865476 1"/>
      <bezier points="85,59 5,59"/>
      <bezier points="5,59 1,59 1,55" weights="1 0.7071067811865476 1"/>
      <bezier points="1,55 1,5"/>
      <bezier points="1,5 1,1 5,1" weights="1 0.7071067811865476 1"/>
     </contour>
    </shape>
   </clipPath>
   <radialGradient id="_4" gradientUnits="userSpaceOnUse" gradientTransform="matrix(110 0 0 80 -10 -10)" cx="0.5" cy="0.5" r="0.5">
    <stop offset="0.6" stop-color="#fff"/>
    <stop offset="1" stop-color="#000"/>
   </radialGradient>
   <mask id="_3" maskUnits="userSpaceOnUse" x="-7.800000000000001" y="-4.800000000000001" width="105.6" height="69.6">
    <bezier fill="url(#_4)" closed="true" degree="1" points="-10,-10 100,-10 100,70 -10,70 -10,-10"/>
   </mask>
   <pattern id="_5" patternUnits="userSpaceOnUse" x="0" y="0" width="5" height="5">
    <shape stroke="#9ab" stroke-width="0.12">
     <contour>
      <bezier points="0,2.5 5,2.5"/>
     </contour>
     <contour>
      <bezier points="2.5,0 2.5,5"/>
     </contour>
    </shape>
   </pattern>
  </defs>
  <shape fill="url(#_1)" stroke="#34424f" stroke-width="0.4">
   <contour closed="true">
    <bezier points="5,1 85,1"/>
    <bezier points="85,1 89,1 89,5" weights="1 0.7071067811865476 1"/>
    <bezier points="89,5 89,55"/>
    <bezier points="89,55 89,59 85,59" weights="1 0.7071067811865476 1"/>
    <bezier points="85,59 5,59"/>
    <bezier points="5,59 1,59 1,55" weights="1 0.7071067811865476 1"/>
    <bezier points="1,55 1,5"/>
    <bezier points="1,5 1,1 5,1" weights="1 0.7071067811865476 1"/>
   </contour>
  </shape>
  <g clip-path="url(#_2)">
   <g mask="url(#_3)">
    <shape fill="url(#_5)">
     <contour closed="true">
      <bezier points="5,1 85,1"/>
      <bezier points="85,1 89,1 89,5" weights="1 0.7071067811865476 1"/>
      <bezier points="89,5 89,55"/>
      <bezier points="89,55 89,59 85,59" weights="1 0.7071067811865476 1"/>
      <bezier points="85,59 5,59"/>
      <bezier points="5,59 1,59 1,55" weights="1 0.7071067811865476 1"/>
      <bezier points="1,55 1,5"/>
      <bezier points="1,5 1,1 5,1" weights="1 0.7071067811865476 1"/>
     </contour>
    </shape>
   </g>
   <bezier fill="none" stroke="#567" stroke-width="0.25" stroke-dasharray="1.5 1" degree="2" points="16,62 16,32 46,32 76,32 76,62" weights="1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <bezier fill="none" stroke="#b9793a" stroke-width="1.6" stroke-linecap="round" degree="3" points="10,44 18,34 24,23 34,23 44,23 48,36 58,36 68,36 74,28 81,21"/>
  <g transform="matrix(0.6246950475544243 -0.7808688094430303 0.7808688094430303 0.6246950475544243 10 44)">
   <bezier fill="#34424f" closed="true" degree="3" points="0,-0.8 3,-4 2.6,-10 0,-10 -2.6,-10 -3,-4 0,-0.8"/>
  </g>
  <g transform="translate(34 23)">
   <bezier fill="#34424f" closed="true" degree="3" points="0,-0.8 3,-4 2.6,-10 0,-10 -2.6,-10 -3,-4 0,-0.8"/>
  </g>
  <g transform="translate(58 36)">
   <bezier fill="#34424f" closed="true" degree="3" points="0,-0.8 3,-4 2.6,-10 0,-10 -2.6,-10 -3,-4 0,-0.8"/>
  </g>
  <g transform="matrix(0.7071067811865476 -0.7071067811865475 0.7071067811865475 0.7071067811865476 81 21)">
   <bezier fill="#34424f" closed="true" degree="3" points="0,-0.8 3,-4 2.6,-10 0,-10 -2.6,-10 -3,-4 0,-0.8"/>
  </g>
 </page>
</batten>
